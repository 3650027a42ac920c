"""Markets, orders, positions, risk, expiry, settlement, treasury and the exchange link."""

from accounts import moves

moves.install()
