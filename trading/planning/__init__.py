"""Answers to a customer's "what if?", by the rules that orders and calls follow. Nothing here writes."""
