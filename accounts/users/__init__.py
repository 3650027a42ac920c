"""Logins: passwords, second factors, sessions, API tokens and lock-outs."""
