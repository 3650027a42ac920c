"""Getting out of a position: take-profits, stop-losses, pairs, closing and flattening."""
