"""Requests about personal data, and their deadlines (Law 91/2025, Decree 356/2025)."""
