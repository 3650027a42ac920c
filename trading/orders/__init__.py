"""An order's life, from the pre-trade checks to its last fill."""
