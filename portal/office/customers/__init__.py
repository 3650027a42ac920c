"""Accounts, applications, the customer import and notices."""
