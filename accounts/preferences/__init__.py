"""What a customer has chosen on the trading screen, kept with the account for every device."""
