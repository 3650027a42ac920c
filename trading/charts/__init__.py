"""Histories to draw: bars of prices, and an account's equity."""
