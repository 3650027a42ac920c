"""What the price check needs from the database, and what it writes there."""
