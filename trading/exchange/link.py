"""What the gateway needs of a counterparty, whatever the protocol.

Orders and prices come over separate connections. Each runs on threads of its own, which touch no database,
and puts what happens on the gateway's one queue, in order.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from queue import SimpleQueue
from typing import Any, Protocol

from trading.orders.messages import Request

Events = SimpleQueue[Any]


@dataclass(frozen=True)
class LoggedOn:
    """Requests can be sent. The fields are for a link that numbers its messages across connections."""

    missed_nothing: bool = False
    """What the counterparty said while we were away has come by now."""
    lost_from: int | None = None
    """It never received what we sent under this number or a later one."""
    next_number: Callable[[], int] | None = None
    """Gives the lowest number that the next request can get."""


class LoggedOut:
    pass


class LogonCause(StrEnum):
    UNREACHABLE = "unreachable"
    TLS = "tls"
    HUNG_UP = "hung_up"
    SILENT = "silent"
    REFUSED = "refused"
    VERSION = "version"
    SEQUENCE = "sequence"
    CLOCK = "clock"


@dataclass(frozen=True)
class LogonFailed:
    """The link tries again by itself. `link_status.CAUSES` puts each cause in words."""

    cause: LogonCause
    detail: str
    """The counterparty's or the system's own words."""
    settings: tuple[str, ...]
    """The environment variables to check, likeliest first."""

    def __str__(self) -> str:
        advice = f" Check {', '.join(self.settings)}." if self.settings else ""
        return f"Cause: {self.cause.replace('_', ' ')} ({self.detail or 'no reason given'}).{advice}"


class Remedy(StrEnum):
    SYMBOL = "the product's symbol, in the back office"
    PRICE_FACTOR = "the product's price factor, in the back office"
    ACCOUNT = "the account's id at the exchange, in the back office"
    PROFILE = "PORTAL_FIX_PROFILE"


@dataclass(frozen=True)
class RequestRejected:
    """Why the request `ref` was rejected. The `Answer` that says so follows it."""

    ref: str
    text: str
    remedy: Remedy | None
    """What to check, if the rejection hints at it."""


@dataclass(frozen=True)
class Announcement:
    """News from the counterparty, which changes no order."""

    text: str


@dataclass(frozen=True)
class Checkpoint:
    """Call `save` once all that the earlier events caused is committed. A later one makes it needless.

    If it is never called, the counterparty sends those events again to the next link.
    """

    save: Callable[[], None]


@dataclass(frozen=True)
class Unreadable:
    """A message that could not be understood, with what could be read of its order."""

    text: str
    cause: str = ""
    """The same for messages that fail in the same way."""
    refs: tuple[str, ...] = ()
    exchange_order_id: str = ""
    account: str = ""


@dataclass(frozen=True)
class Traffic:
    """A message of the order session, with its secrets masked."""

    incoming: bool
    type: str
    ref: str
    text: str
    time: datetime


class Connection(Protocol):
    @property
    def is_up(self) -> bool: ...

    def start(self) -> None:
        """Connect, and keep reconnecting until `stop`."""

    def stop(self) -> None: ...


class OrderLink(Connection, Protocol):
    """Its events are each `Answer`, and the kinds above."""

    def send(self, request: Request) -> bool:
        """Now or never: nothing is kept for a later connection. False means that it has not left."""

    def ask_for_missed_fills(self) -> None: ...


class PriceLink(Connection, Protocol):
    """Its events are each `Quote`."""

    def subscribe(self, contracts: Sequence[str]) -> None:
        """The contracts that are wanted now, most needed first. It is called every second."""


ConnectOrders = Callable[[Events], OrderLink]
ConnectPrices = Callable[[Events], PriceLink]
