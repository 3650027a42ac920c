"""The day's P&L against settlement prices (Art. 38)."""

from collections.abc import Iterable
from decimal import Decimal

from trading.positions.fifo import Lots


def daily_points(carried: Iterable[Lots], traded: Iterable[Lots], settlement: Decimal | None) -> Decimal:
    """One contract's gain in points, from lots carried in at the last settlement price and today's trades.

    Marking each of them to today's settlement covers all four cases of Art. 38. A position that ends
    the day flat needs no settlement price, as the price cancels out.
    """
    lots = [*carried, *traded]
    net = sum(each.quantity for each in lots)
    if net and settlement is None:
        raise ValueError("An open position needs a settlement price.")
    return net * (settlement or Decimal(0)) - sum(each.quantity * each.price for each in lots)
