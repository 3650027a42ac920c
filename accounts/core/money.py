"""Amounts of VND are integers. Everything else is an exact `Decimal`."""

from decimal import ROUND_HALF_UP, Decimal

MAX_VND = 10**15 - 1
"""The largest single movement, far enough below a 64-bit column's limit that sums stay inside it."""


def to_dong(amount: Decimal) -> int:
    """Round to the whole dong, half away from zero."""
    return int(amount.to_integral_value(ROUND_HALF_UP))


def spell(number: Decimal, places: int = 0) -> str:
    """The exact value with no exponent, and no trailing zero beyond `places`."""
    whole, _, fraction = f"{number if number else abs(number):f}".partition(".")
    fraction = fraction.rstrip("0").ljust(places, "0")
    return f"{whole}.{fraction}" if fraction else whole
