"""Customers and their money."""
