"""What an order asks for."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple


class Side(StrEnum):
    BUY = "buy"
    SELL = "sell"

    @property
    def sign(self) -> int:
        return 1 if self is Side.BUY else -1


class OrderType(StrEnum):
    MARKET = "market"
    LIMIT = "limit"
    STOP = "stop"
    STOP_LIMIT = "stop_limit"

    @property
    def has_limit(self) -> bool:
        return self in (OrderType.LIMIT, OrderType.STOP_LIMIT)

    @property
    def has_stop(self) -> bool:
        return self in (OrderType.STOP, OrderType.STOP_LIMIT)


class TimeInForce(StrEnum):
    DAY = "day"
    GTC = "gtc"
    GTD = "gtd"
    IOC = "ioc"
    FOK = "fok"


@dataclass(frozen=True, slots=True, kw_only=True)
class Terms:
    contract: str
    side: Side
    type: OrderType
    quantity: int
    """The order's total, filled lots included."""
    limit_price: Decimal | None = None
    stop_price: Decimal | None = None
    time_in_force: TimeInForce = TimeInForce.DAY
    expire_date: date | None = None
    """The last trade date of a GTD order."""

    @property
    def is_immediate(self) -> bool:
        """It trades at once or not at all."""
        is_fleeting = self.time_in_force in (TimeInForce.IOC, TimeInForce.FOK)
        return self.type is OrderType.MARKET or (is_fleeting and not self.type.has_stop)


@dataclass(frozen=True, slots=True, kw_only=True)
class Bracket:
    """The exits that the portal places for each fill of an order. The exchange knows nothing of it."""

    take_profit: Decimal | None = None
    stop_loss: Decimal | None = None

    @property
    def prices(self) -> list[Decimal]:
        return [price for price in (self.take_profit, self.stop_loss) if price is not None]


NO_BRACKET = Bracket()


def trailing_stop(best: Decimal, trail: Decimal, side: Side, tick_size: Decimal) -> Decimal:
    """On the tick, and no nearer to the best price than the trail."""
    ticks = (best + side.sign * trail) / tick_size
    return (math.ceil if side is Side.BUY else math.floor)(ticks) * tick_size


class Ticket(NamedTuple):
    """One order, as its sender wrote it."""

    key: str
    """The client order id."""
    terms: Terms
    bracket: Bracket = NO_BRACKET
    queue: bool = False
    """If the market is shut, it waits for the open."""
    trail: Decimal | None = None
    """The distance at which a stop follows the best price. Its stop price may then be left out."""
