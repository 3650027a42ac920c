"""Giving a closed day other settlement prices: two people decide it, and a worker carries it out."""
