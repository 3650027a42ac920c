"""The risk board, margin calls, forced closes, deficits and position limits."""
