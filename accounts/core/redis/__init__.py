"""Redis: the connection, heartbeats and rate limits. It holds only what can be rebuilt."""
