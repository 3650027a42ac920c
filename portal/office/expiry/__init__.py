"""Quote orders and physical delivery."""
