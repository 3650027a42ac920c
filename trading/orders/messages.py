"""What we say to an exchange about orders and what it says back, free of any protocol.

A `ref` is our id for one request (FIX's ClOrdID). An order has one for its entry and one for each
later amendment or cancellation.
"""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from trading.orders.terms import Side, Terms


class RequestType(StrEnum):
    NEW = "new"
    AMEND = "amend"
    CANCEL = "cancel"
    STATUS = "status"


@dataclass(frozen=True, slots=True, kw_only=True)
class Request:
    ask: RequestType
    ref: str
    """A status request names the request that it asks about; the others bring a new ref."""
    account: str
    """The exchange's id for the account."""
    terms: Terms
    time: datetime
    previous_ref: str = ""
    """The last ref that the exchange accepted, on an amendment or a cancellation."""
    exchange_order_id: str = ""


class ExchangeStatus(StrEnum):
    """Where the exchange says that an order stands."""

    WORKING = "working"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    REJECTED = "rejected"


@dataclass(frozen=True, slots=True, kw_only=True)
class Execution:
    id: str
    """Unique within one order only."""
    quantity: int
    price: Decimal
    time: datetime
    trade_date: date | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Report:
    """An order's status. It also says that the request `ref` was accepted, unless it is a rejection."""

    ref: str
    status: ExchangeStatus
    account: str
    contract: str
    side: Side
    filled_quantity: int
    exchange_order_id: str = ""
    execution: Execution | None = None
    text: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class ChangeRefused:
    """The amendment or cancellation `ref` was refused; the order stands as it did."""

    ref: str
    text: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class NeverSeen:
    """Asked for the status of `ref`, the exchange says that it never had that request."""

    ref: str


@dataclass(frozen=True, slots=True, kw_only=True)
class TradeChange:
    """The exchange cancels an execution of the order `ref`, or corrects it to a new quantity and price."""

    ref: str
    id: str
    """Its own execution id. A later change may refer to it."""
    refers_to: str
    quantity: int = 0
    """Zero when the trade is cancelled."""
    price: Decimal | None = None
    text: str = ""


Answer = Report | ChangeRefused | NeverSeen | TradeChange
