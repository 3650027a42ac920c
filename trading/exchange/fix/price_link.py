"""Prices by a FIX market data session."""

import logging
import secrets
from collections.abc import Sequence
from datetime import UTC, datetime

from trading.exchange.fix import quotes, wire
from trading.exchange.fix.profiles import PRICES_SUFFIX
from trading.exchange.fix.session import LinkConfig, Session
from trading.exchange.fix.wire import Message, Tag
from trading.exchange.link import Events
from trading.markets.quote import LEVELS

log = logging.getLogger(__name__)

SYMBOLS_PER_REQUEST = 200


class FixPriceLink:
    def __init__(self, config: LinkConfig, events: Events) -> None:
        self._profile, self._events = config.profile, events
        self._quotes = quotes.Reader(config.profile)
        self._subscribed: set[str] = set()
        self._session = Session(
            config, config.sender + PRICES_SUFFIX, self._hear, lambda _: self._subscribed.clear()
        )

    @property
    def is_up(self) -> bool:
        return bool(self._subscribed)

    def start(self) -> None:
        self._session.start()

    def stop(self) -> None:
        self._session.stop()

    def subscribe(self, contracts: Sequence[str]) -> None:
        """Ask for those not yet asked for on this connection. Call it again after any time."""
        new = (
            sorted(set(map(self._profile.symbol, contracts)) - self._subscribed)
            if self._session.is_up
            else []
        )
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
                (Tag.NoRelatedSym, Tag.Symbol): batch,
            }
            if self._session.send(request, groups):
                self._subscribed.update(batch)

    def _hear(self, raw: str, incoming: bool) -> None:
        message = Message.parse(raw)
        try:
            if incoming and message.type in ("W", "f"):
                if quote := self._quotes.take(message, datetime.now(UTC)):
                    self._events.put(quote)
            elif message.type in ("3", "j", "Y"):
                raise ValueError("rejected")
        except ValueError as error:  # The price goes stale, which everyone then sees.
            log.warning("Market data: %s: %s", error, wire.printable(raw))
