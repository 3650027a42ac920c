"""What customers do with their own data: changing how they are reached, and taking a copy."""
