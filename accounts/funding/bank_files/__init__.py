"""Reading a bank's statement. Nothing here knows one bank from another, or touches the database."""
