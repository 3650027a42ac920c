"""One contract's market, as the exchange last told it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import Any

from trading.markets.checks.holds import Hold
from trading.markets.limits.phases import Phase

LEVELS = 5
"""Of each side of the book, the best included."""


@dataclass(frozen=True, kw_only=True)
class Quote:
    contract: str
    time: datetime
    """By the exchange's clock."""
    received_at: datetime
    """By our wall clock, so that a move of the business clock makes no price stale."""
    last: Decimal | None = None
    traded_on: date | None = None
    """The trade date of `last`."""
    bid: Decimal | None = None
    bid_size: int = 0
    ask: Decimal | None = None
    ask_size: int = 0
    deeper_bids: str | None = None
    """The levels behind the best, as "449.75x40 449.5x80". Only screens read them, so they travel as text."""
    deeper_asks: str | None = None
    open: Decimal | None = None
    high: Decimal | None = None
    low: Decimal | None = None
    volume: int = 0
    settlement: Decimal | None = None
    settled_on: date | None = None
    """The trade date of `settlement`."""

    borrowed: bool = False
    """The 3-month price, standing in for that of an LME contract which has left the screen."""
    announced_on: date | None = None
    """The trade date for which the exchange announced what follows."""
    phase: Phase = Phase.OPEN
    band_low: Decimal | None = None
    band_high: Decimal | None = None
    unlimited: bool = False

    # The price check fills in the rest. A price link leaves them alone.
    traded_at: datetime | None = None
    """When `last` was reported."""
    traded_since_settlement: bool = False
    """Many products settle hours before their session ends, and trade on."""
    prior_settlement: Decimal | None = None
    """The settlement price of the trade date before `settled_on`."""
    held: bool = False
    """The newest price was held. The prices above are the last good ones, and count as stale."""
    holds: tuple[Hold, ...] = ()
    offered: "Quote | None" = None
    """While there are holds, the quote as the feed gave it."""

    @property
    def depth(self) -> str:
        return f"{self.deeper_bids or ''}|{self.deeper_asks or ''}"

    @property
    def is_settled(self) -> bool:
        """Whether the settlement price came after the last trade."""
        if not (self.settled_on and self.traded_on):
            return False
        if self.settled_on == self.traded_on:
            return not self.traded_since_settlement
        return self.settled_on > self.traded_on

    @cached_property
    def mark(self) -> Decimal | None:
        """The last trade or the settlement price, whichever came last."""
        return self.settlement if self.last is None or self.is_settled else self.last

    def band_centre(self, trade_date: date) -> Decimal | None:
        """A day's own settlement price moves the band only from the next day."""
        is_own = self.settled_on == trade_date and self.prior_settlement is not None
        return self.prior_settlement if is_own else self.settlement

    def hold(self, kind: str) -> Hold | None:
        return next((each for each in self.holds if each.kind == kind), None)


def book_side(name: str, levels: Sequence[tuple[Decimal, int]]) -> dict[str, Any]:
    """A quote's fields for the "bid" or "ask" side, from its prices and lots, best first."""
    price, lots = levels[0] if levels else (None, 0)
    deeper = " ".join(f"{price.normalize():f}x{lots}" for price, lots in levels[1:LEVELS])
    return {name: price, f"{name}_size": lots, f"deeper_{name}s": deeper or None}
