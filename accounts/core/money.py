"""Amounts of VND are integers. Everything else is an exact `Decimal`."""

from collections.abc import Iterable, Iterator
from decimal import ROUND_HALF_UP, Decimal
from itertools import accumulate, pairwise

MAX_VND = 10**15 - 1
"""The largest single movement, far enough below a 64-bit column's limit that sums stay inside it."""


def to_dong(amount: Decimal) -> int:
    """Round to the whole dong, half away from zero."""
    return int(amount.to_integral_value(ROUND_HALF_UP))


def to_dong_each(amounts: Iterable[Decimal]) -> Iterator[int]:
    """Round the parts of a sum so that they add up to the rounded sum. Each is within a dong."""
    for before, after in pairwise(map(to_dong, accumulate(amounts, initial=Decimal(0)))):
        yield after - before


def spell(number: Decimal, places: int = 0) -> str:
    """The exact value with no exponent, and no trailing zero beyond `places`."""
    whole, _, fraction = f"{number if number else abs(number):f}".partition(".")
    fraction = fraction.rstrip("0").ljust(places, "0")
    return f"{whole}.{fraction}" if fraction else whole
