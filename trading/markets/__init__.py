"""Products, calendars, dated figures and prices."""
