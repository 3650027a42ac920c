"""Some weeks of invented business, before the sandbox's own books begin, on accounts of its own."""
