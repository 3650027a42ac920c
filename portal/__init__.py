"""What the outside touches, and the wiring."""
