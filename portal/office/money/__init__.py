"""Deposits, withdrawals, payment lists and adjustments."""
