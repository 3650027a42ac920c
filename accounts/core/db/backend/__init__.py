"""Django's PostgreSQL backend, but a pooled connection is checked without a round trip."""
