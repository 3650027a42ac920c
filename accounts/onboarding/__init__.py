"""Applying for an account online, and the review of an application."""
