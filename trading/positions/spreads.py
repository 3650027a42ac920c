"""Cross margin (Art. 3): what is waived for opposite positions that offset each other."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from trading.markets.figures import Spread


class Leg(NamedTuple):
    product: str
    long: bool
    lots: int
    currency: str
    margin_per_lot: Decimal


def credits(legs: Sequence[Leg], spreads: Sequence[Spread]) -> Iterator[tuple[str, Decimal]]:
    """Each lot is paired once, in the spread with the largest credit that can take it."""
    free = Counter[tuple[str, bool]]()
    for leg in legs:
        free[leg.product, leg.long] += leg.lots
    of_product = {leg.product: leg for leg in legs}
    for spread in sorted(spreads, key=lambda s: (-s.credit_percent, s.product, s.other_product)):
        for long in (True, False):
            sides = {(spread.product, long): spread.lots, (spread.other_product, not long): spread.other_lots}
            if pairs := min(free[side] // lots for side, lots in sides.items()):
                for side, lots in sides.items():
                    free[side] -= pairs * lots
                    leg = of_product[side[0]]
                    yield leg.currency, pairs * lots * leg.margin_per_lot * spread.credit_percent / 100
