"""The FIX link, and the simulated exchange."""
