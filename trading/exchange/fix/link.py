"""The link to the exchange: requests go out, and all that happens comes back on one queue, in order."""

import logging
import secrets
from collections import OrderedDict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import UTC, datetime
from queue import SimpleQueue
from typing import Any

from trading.exchange.fix import orders, quotes, wire
from trading.exchange.fix.profiles import PRICES_SUFFIX
from trading.exchange.fix.session import LinkConfig, Session
from trading.exchange.fix.wire import Message, Tag
from trading.markets.quote import LEVELS
from trading.orders.messages import Request

log = logging.getLogger(__name__)

SYMBOLS_PER_REQUEST = 200
REMEMBERED = 10_000
_KEEPING_ALIVE = ("0", "1")
_REJECTS = ("3", "j")
_SESSION_LEVEL = ("2", "4", "5", "A")


class LoggedOn:
    pass


class LoggedOut:
    pass


@dataclass(frozen=True)
class Unreadable:
    text: str


@dataclass(frozen=True)
class Traffic:
    """A message of the order session, with its secrets masked."""

    incoming: bool
    type: str
    ref: str
    text: str
    time: datetime


class Link:
    """Puts on `events` each `Answer` and `Quote`, and the four kinds above."""

    def __init__(self, config: LinkConfig, events: SimpleQueue[Any]) -> None:
        self._profile, self._events = config.profile, events
        self._sent: OrderedDict[str, str] = OrderedDict()  # A reject names only a sequence number.
        self._quotes = quotes.Reader(config.profile)
        self._subscribed: set[str] = set()
        self._orders = Session(config, config.sender, self._hear_orders, self._orders_changed)
        self._prices = (
            Session(
                config, config.sender + PRICES_SUFFIX, self._hear_prices, lambda _: self._subscribed.clear()
            )
            if config.prices
            else None
        )

    @property
    def is_up(self) -> bool:
        return self._orders.is_up

    @property
    def has_prices(self) -> bool:
        return bool(self._subscribed)

    def start(self) -> None:
        for session in filter(None, (self._orders, self._prices)):
            session.start()

    def stop(self) -> None:
        for session in filter(None, (self._orders, self._prices)):
            session.stop()

    def send(self, request: Request) -> bool:
        """Now or never: nothing is kept for a later connection."""
        return self._orders.send(orders.write(request, self._profile))

    def ask_for_missed_fills(self) -> None:
        if self._profile.lists_days_fills:
            self._orders.send(orders.days_fills(secrets.token_hex(8)))

    def subscribe(self, contracts: Iterable[str]) -> None:
        """Ask for those not yet asked for on this connection. Call it again after any time."""
        new = sorted(set(contracts) - self._subscribed) if self._prices and self._prices.is_up else []
        for start in range(0, len(new), SYMBOLS_PER_REQUEST):
            batch = new[start : start + SYMBOLS_PER_REQUEST]
            request = Message.of(
                "V",
                MDReqID=secrets.token_hex(8),
                SubscriptionRequestType=1,
                MarketDepth=LEVELS,
                MDUpdateType=0,
            )
            groups = {
                (Tag.NoMDEntryTypes, Tag.MDEntryType): list(wire.ENTRIES.values()),
                (Tag.NoRelatedSym, Tag.Symbol): [self._profile.symbol(code) for code in batch],
            }
            if self._prices and self._prices.send(request, groups):
                self._subscribed.update(batch)

    def _orders_changed(self, logged_on: bool) -> None:
        self._sent.clear()
        self._events.put(LoggedOn() if logged_on else LoggedOut())

    def _hear_orders(self, raw: str, incoming: bool) -> None:
        message, text = Message.parse(raw), wire.printable(raw)
        if message.type in _KEEPING_ALIVE:
            return
        self._events.put(Traffic(incoming, message.type, message.get(Tag.ClOrdID), text, datetime.now(UTC)))
        if not incoming:
            self._remember(message, raw, text)
        elif message.type == "5" and message.get(Tag.Text):
            log.warning("The exchange ended the session: %s", message.get(Tag.Text))
        elif message.type not in _SESSION_LEVEL:
            try:
                ours = self._sent.get(message.get(Tag.RefSeqNum)) if message.type in _REJECTS else None
                answer = orders.read(message, self._profile, Message.parse(ours) if ours else None)
            except ValueError as error:
                self._events.put(Unreadable(f"{error}: {text}"))
            else:
                if answer:
                    self._events.put(answer)

    def _remember(self, message: Message, raw: str, text: str) -> None:
        if message.type in _REJECTS:  # QuickFIX has refused a message, which we will therefore never see.
            self._events.put(Unreadable(text))
        self._sent[message.get(Tag.MsgSeqNum)] = raw
        if len(self._sent) > REMEMBERED:
            self._sent.popitem(last=False)

    def _hear_prices(self, raw: str, incoming: bool) -> None:
        message = Message.parse(raw)
        try:
            if incoming and message.type in ("W", "f"):
                if quote := self._quotes.take(message, datetime.now(UTC)):
                    self._events.put(quote)
            elif message.type in (*_REJECTS, "Y"):
                raise ValueError("rejected")
        except ValueError as error:  # The price goes stale, which everyone then sees.
            log.warning("Market data: %s: %s", error, wire.printable(raw))
