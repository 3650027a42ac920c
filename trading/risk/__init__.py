"""Margin: screening all accounts, the ladder, margin calls, forced closes and scenarios."""
