"""`portal check-link`: trying the counterparty, and saying what works and what to change."""
