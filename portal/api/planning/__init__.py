"""The routes of `trading.planning`."""
