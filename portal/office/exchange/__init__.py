"""The link to the exchange: what a counterparty calls each product."""
