"""Customers, their accounts and the account lock."""
