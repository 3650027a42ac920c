"""The routes for the trading screen's preferences."""
