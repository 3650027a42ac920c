"""What the server serves: instruments with their markets, and the one login with its limits."""

import time
from collections import deque
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple, Protocol

from trading.markets.limits.phases import Phase

MINUTES_KEPT = 3000


class Print(NamedTuple):
    """The trades of a minute, or of any longer span."""

    start: datetime
    trade_date: date
    open: Decimal
    high: Decimal
    low: Decimal
    close: Decimal
    volume: int

    def then(self, later: "Print") -> "Print":
        high, low, volume = max(self.high, later.high), min(self.low, later.low), self.volume + later.volume
        return self._replace(high=high, low=low, close=later.close, volume=volume)


class DayValues(NamedTuple):
    open: Decimal | None = None
    high: Decimal | None = None
    low: Decimal | None = None
    last: Decimal | None = None
    volume: int | None = None
    settlement: Decimal | None = None
    traded_at: datetime | None = None


@dataclass(kw_only=True, eq=False)
class Instrument:
    symbol: str
    month: str
    """As in "Z25". Empty for an LME 3-month price."""
    currency: str
    tick_size: Decimal
    tick_value: Decimal
    scale: Decimal
    trade_date: date
    days: dict[date, DayValues] = field(default_factory=dict)
    bids: list[tuple[Decimal, int]] = field(default_factory=list)
    asks: list[tuple[Decimal, int]] = field(default_factory=list)
    phase: Phase | None = None
    minutes: deque[Print] = field(default_factory=lambda: deque(maxlen=MINUTES_KEPT))

    # What the login may have of it
    level: int = 4
    """The best subscription level. With 0 it is not entitled."""
    delay_ms: int = 0
    has_history: bool = True

    def record(self, price: Decimal, lots: int, at: datetime) -> None:
        """Add a trade to the history."""
        trade = Print(at.replace(second=0, microsecond=0), self.trade_date, price, price, price, price, lots)
        is_same_minute = self.minutes and self.minutes[-1][:2] == trade[:2]
        self.minutes.append(self.minutes.pop().then(trade) if is_same_minute else trade)


class Source(Protocol):
    def now(self) -> datetime: ...

    def find(self, symbol: str) -> Instrument | None:
        """The same object each time."""


@dataclass
class Quota:
    most: int
    seconds: int
    _used: deque[float] = field(default_factory=deque)

    def take(self) -> bool:
        now = time.monotonic()
        while self._used and self._used[0] <= now - self.seconds:
            self._used.popleft()
        if has_room := len(self._used) < self.most:
            self._used.append(now)
        return has_room


@dataclass(kw_only=True)
class Login:
    user: str
    password: str
    app_id: str
    subscriptions: int = 200
    logons: Quota = field(default_factory=lambda: Quota(200, 24 * 3600))
    information: Quota = field(default_factory=lambda: Quota(1000, 100))
    resolutions: Quota = field(default_factory=lambda: Quota(10_000, 24 * 3600))
    subscribing: Quota = field(default_factory=lambda: Quota(400, 1))
    bar_requests: Quota = field(default_factory=lambda: Quota(20, 1))
