"""Order entry: from a customer's ticket, through the pre-trade rules, into the outbox."""
