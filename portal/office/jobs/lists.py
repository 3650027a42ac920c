"""Jobs have no list in Django's admin, since each login sees only its own: see `pages`."""
