"""What every other package stands on: the clock, money, refusals and Redis."""
