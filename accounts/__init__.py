"""Customers and their money."""

from accounts import moves

moves.install()
