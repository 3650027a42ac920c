"""The day close, statements and the check of the books."""
