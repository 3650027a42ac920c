"""Open lots, and the margin arithmetic over them."""
