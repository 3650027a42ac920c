"""What the simulated exchange remembers."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from trading.markets.limits.breakers import Print, Stage
from trading.orders.messages import ExchangeStatus
from trading.orders.terms import Terms


@dataclass(kw_only=True)
class Trade:
    """An execution or, with `refers_to`, its correction. A correction to no lots cancels it."""

    id: str
    ref: str
    quantity: int
    price: Decimal
    time: datetime
    trade_date: date
    filled: int
    status: ExchangeStatus
    refers_to: str = ""


@dataclass(kw_only=True, eq=False)
class Ticket:
    """A member's order."""

    id: int
    account: str
    terms: Terms
    refs: list[str]
    """The accepted requests, oldest first."""
    refused: dict[str, str] = field(default_factory=dict)
    """Why each other request was refused."""
    status: ExchangeStatus = ExchangeStatus.WORKING
    filled: int = 0
    place: int = 0
    """Lower is earlier in the queue."""
    asleep: bool = False
    """A stop order that has not been set off."""
    parked: bool = False
    """Taken while nothing matched, and not yet in the book."""
    last_day: date | None = None
    trades: list[Trade] = field(default_factory=list)
    text: str = ""
    changed_on: date | None = None
    protection: Decimal | None = None
    """The limit that the exchange has put on a market or stop order."""

    @property
    def limit(self) -> Decimal | None:
        return self.terms.limit_price if self.protection is None else self.protection

    @property
    def unfilled(self) -> int:
        return self.terms.quantity - self.filled if self.status is ExchangeStatus.WORKING else 0

    @property
    def unreversed_trades(self) -> list[Trade]:
        """With corrections applied."""
        undone = {trade.refers_to for trade in self.trades}
        return [trade for trade in self.trades if trade.quantity and trade.id not in undone]


@dataclass(kw_only=True)
class Market:
    contract: str
    anchor: Decimal
    """The price that a walk is drawn back to."""
    center: Decimal
    """The price around which the market maker quotes."""
    last: Decimal
    traded_on: date
    settlement: Decimal
    settled_on: date
    open: Decimal | None = None
    high: Decimal | None = None
    low: Decimal | None = None
    volume: int = 0
    unbounded: bool = False
    """A sandbox's control has set its price, and the market maker quotes around that whatever the band."""
    stages: list[Stage] = field(default_factory=list)
    """The day's, which all months of a product share."""
    window: list[Print] = field(default_factory=list)

    def print(self, price: Decimal, lots: int, day: date) -> None:
        if self.open is None or self.high is None or self.low is None:
            self.open = self.high = self.low = price
        self.last, self.traded_on = price, day
        self.high, self.low, self.volume = max(self.high, price), min(self.low, price), self.volume + lots

    def settle(self, price: Decimal, day: date) -> None:
        self.last = self.settlement = price
        self.traded_on = self.settled_on = day
        self.open = self.high = self.low = None
        self.volume = 0
        self.stages, self.window = [], []
