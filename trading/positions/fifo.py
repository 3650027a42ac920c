"""Lots close first in, first out."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple


class Lots(NamedTuple):
    """Lots opened by one trade. Short lots are negative."""

    quantity: int
    price: Decimal


def trade(held: Sequence[Lots], lots: int, price: Decimal) -> tuple[list[Lots], Decimal]:
    """The lots open after a trade of signed `lots`, oldest first, and the points that it realised."""
    still_open: list[Lots] = []
    points = Decimal(0)
    for quantity, opened_at in held:
        if quantity * lots < 0:
            closed = min(abs(quantity), abs(lots)) * (1 if quantity > 0 else -1)
            points += (price - opened_at) * closed
            quantity -= closed
            lots += closed
        if quantity:
            still_open.append(Lots(quantity, opened_at))
    if lots:
        still_open.append(Lots(lots, price))
    return still_open, points
