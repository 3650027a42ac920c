"""What the gateway needs of a counterparty, whatever the protocol.

Orders and prices come over separate connections. Each runs on threads of its own, touches no database, and
puts what happens on the gateway's one queue, in order.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import datetime
from queue import SimpleQueue
from typing import Any, Protocol

from trading.orders.messages import Request

Events = SimpleQueue[Any]


class LoggedOn:
    pass


class LoggedOut:
    pass


@dataclass(frozen=True)
class Unreadable:
    """A message that could not be understood."""

    text: str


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
    """Its events are each `Answer`, and the four kinds above."""

    def send(self, request: Request) -> bool:
        """Now or never: nothing is kept for a later connection."""

    def ask_for_missed_fills(self) -> None: ...


class PriceLink(Connection, Protocol):
    """Its events are each `Quote`."""

    def subscribe(self, contracts: Sequence[str]) -> None:
        """The contracts that are wanted now, most needed first. It is called every second."""


ConnectOrders = Callable[[Events], OrderLink]
ConnectPrices = Callable[[Events], PriceLink]
