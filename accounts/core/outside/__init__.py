"""Calling servers that may fail or go silent: time limits, and a circuit breaker."""
