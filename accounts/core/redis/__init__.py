"""Redis: the connection, who is alive, and rate limits. It holds only what can be rebuilt."""
