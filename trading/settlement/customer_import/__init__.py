"""Moving in a broker's existing customers from spreadsheets."""
