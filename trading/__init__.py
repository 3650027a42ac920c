"""Markets, orders, positions, risk and the exchange link."""

from accounts import moves

moves.install()
