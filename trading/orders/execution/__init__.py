"""Between the outbox and the exchange: requests out; execution reports, fills and corrections in."""
