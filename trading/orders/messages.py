"""What we say to an exchange about orders and what it says back, free of any protocol.

A `ref` is our id for one request (FIX's ClOrdID). An order has one for its entry and one for each
later amendment or cancellation.
"""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from trading.orders.terms import OrderType, Side, Terms, TimeInForce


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
    """On an amendment or a cancellation, the ref by which the exchange knows the order."""
    exchange_order_id: str = ""
    is_automatic: bool = False
    """The portal decided on it, and no person."""


class ExchangeStatus(StrEnum):
    """Where the exchange says that an order stands."""

    WORKING = "working"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    REJECTED = "rejected"
    DONE_FOR_DAY = "done_for_day"
    """It trades no more today. An order that lasts longer works again tomorrow."""
    UNKNOWN = "unknown"
    """The counterparty itself has lost sight of it."""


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
    """An order's status. It also says that the request `ref` was accepted, unless it is a rejection.

    What the exchange leaves out is empty or None.
    """

    ref: str
    status: ExchangeStatus
    account: str
    contract: str
    side: Side | None
    filled_quantity: int
    exchange_order_id: str = ""
    execution: Execution | None = None
    text: str = ""
    previous_ref: str = ""
    month: str = ""
    """As in a contract's code, Z25, where `contract` names only the product."""
    time: datetime | None = None
    is_restatement: bool = False
    """The exchange has changed the order's terms, unasked."""
    quantity: int | None = None
    unfilled_quantity: int | None = None
    limit_price: Decimal | None = None
    stop_price: Decimal | None = None
    type: OrderType | None = None
    time_in_force: TimeInForce | None = None
    expire_date: date | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class ChangeRefused:
    """The amendment or cancellation `ref` was refused."""

    ref: str
    text: str = ""
    status: ExchangeStatus | None = None
    """Where the order stands, if the exchange says."""
    time: datetime | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class StatusRefused:
    """The exchange will not, or cannot, say what became of `ref`."""

    ref: str
    text: str = ""
    missed_nothing: bool = False
    """It resends what we miss, so an order that it has said no more of stands as it did."""


@dataclass(frozen=True, slots=True, kw_only=True)
class NeverSeen:
    """The exchange never had the request `ref`."""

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
    order: Report | None = field(default=None, compare=False, repr=False)
    """Where the order stands after it."""


Answer = Report | ChangeRefused | StatusRefused | NeverSeen | TradeChange
