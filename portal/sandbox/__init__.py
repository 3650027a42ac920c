"""Demo data and controls. Not installed in production."""
