"""PostgreSQL: locks, snapshots, group commit, and all that touches Django's or psycopg's internals."""
