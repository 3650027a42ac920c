"""What a customer keeps an eye on: a watchlist, and price alerts."""
