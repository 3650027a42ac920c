"""Customers' watchlists and price alerts."""
