"""Staff logins, roles, brokerage members and sign-in security."""
