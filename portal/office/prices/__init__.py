"""Prices that the check has held."""
