"""`make bench`. docs/developers/performance.md gives the method and the figures."""
