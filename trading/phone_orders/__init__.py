"""What customers tell dealers to do, kept for the customer to confirm (Decree 158/2006, Art. 45)."""
