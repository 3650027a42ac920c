"""One contract's market, as the exchange last told it."""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from trading.markets.limits.phases import Phase


@dataclass(frozen=True, slots=True, kw_only=True)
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

    @property
    def mark(self) -> Decimal | None:
        """The last trade, or the settlement price if that is newer."""
        if self.last is None or (self.settled_on and self.traded_on and self.settled_on >= self.traded_on):
            return self.settlement
        return self.last
