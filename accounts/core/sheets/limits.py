MAX_BYTES = 5 * 2**20
MAX_UNPACKED_BYTES = 50 * 2**20
MAX_ROWS = 20_000
MAX_COLUMNS = 256
HEADER_WITHIN = 100
"""The header is looked for in this many rows, not counting empty ones."""
