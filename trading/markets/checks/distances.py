"""How far apart two prices may be. Every figure here is assumed."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from trading.markets.contracts import Contract
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook

STEP_SHARE, GAP_SHARE = Decimal("0.08"), Decimal("0.35")
_WRONG_FACTORS = [Decimal(-1), *(Decimal(10) ** power for power in range(-6, 7) if power)]


@dataclass(frozen=True, slots=True)
class Distances:
    margin: Decimal
    """The move that costs an individual the margin of a lot. Unlike a percentage, it holds near zero."""

    def step(self, price: Decimal) -> Decimal:
        """The largest move that is believed with no evidence."""
        return max(min(self.margin, abs(price) * STEP_SHARE), self.margin / 5)

    def slack(self, price: Decimal) -> Decimal:
        """How far apart two reports of the same market may be."""
        return self.step(price) / 4

    def gap(self, price: Decimal) -> Decimal:
        """The largest move that is believed because trading goes on there."""
        return max(self.margin, abs(price) * GAP_SHARE)

    def is_near(self, price: Decimal, good: Decimal | None) -> bool:
        return good is not None and abs(price - good) <= self.step(good)


def distances_of(contract: Contract, rules: Rulebook, day: date) -> Distances:
    lot = rules.lot(contract.code, day)
    return Distances(lot.initial_margin * lot.policy.individual_factor / contract.product.point_value)


def looks_like_another_unit(price: Decimal, good: Decimal) -> bool:
    """A moved decimal point, a lost sign, or zero for "no price"."""
    return not price or any(abs(price - good * each) * 10 <= abs(good * each) for each in _WRONG_FACTORS)


def level(quote: Quote) -> Decimal | None:
    """Where the market is: the mark, unless the book has moved away from it."""
    mark, bid, ask = quote.mark, quote.bid, quote.ask
    if not quote.phase.trades or (bid is not None and ask is not None and bid > ask):
        return mark
    if mark is None:
        return bid if ask is None else ask
    if bid is not None and mark < bid:
        return bid
    return ask if ask is not None and mark > ask else mark
