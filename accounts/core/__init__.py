"""Shared basics: the clock, trade dates, money, refusals, wording, PostgreSQL, Redis and spreadsheets."""
