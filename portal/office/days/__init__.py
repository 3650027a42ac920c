"""Day closes, settlement prices, customers' statements and reconciliations."""
