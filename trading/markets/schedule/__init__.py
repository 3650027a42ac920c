"""When things happen: business days, trading sessions, contract dates and close-out deadlines."""
