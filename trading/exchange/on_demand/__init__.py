"""Prices from a source that allows only so many subscriptions: what to ask for, and what is missing."""
