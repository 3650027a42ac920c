"""Orders, fills, positions and FIX messages."""
