"""What staff can do. Each act is a form and one call of a service."""
