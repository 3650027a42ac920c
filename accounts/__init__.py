"""Customers and their money: logins, accounts, the ledger, funding, notices and controls on staff."""

from accounts import moves

moves.install()
