"""Markets, orders, positions, risk and the exchange link."""
