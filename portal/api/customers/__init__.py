"""A customer's details and file, and what staff do for customers."""
