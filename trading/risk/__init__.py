"""Margin calls, and the acts that depend on the margin figure."""
