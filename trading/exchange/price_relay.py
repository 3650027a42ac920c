"""The gateway's side of prices: it subscribes to contracts, and hands their quotes to the feed."""

from collections.abc import Iterable

from accounts.core import clock
from accounts.core.redis import presence
from trading.exchange.feed import Feed
from trading.exchange.link import PriceLink
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook

PriceEvent = Quote
"""What a price link puts on the gateway's queue."""


class PriceRelay:
    def __init__(self, link: PriceLink | None) -> None:
        self._link, self._feed = link, Feed()

    def start(self) -> None:
        if self._link:
            self._link.start()

    def stop(self) -> None:
        presence.clear(presence.PRICES)
        if self._link:
            self._link.stop()

    def take(self, events: Iterable[PriceEvent]) -> None:
        self._feed.take(events)

    def upkeep(self) -> None:
        """Call it every second."""
        self._feed.keep()
        if self._link:
            rules, now = rulebook(), clock.now()
            listed = (each for product in rules.products.values() for each in rules.listed(product, now))
            self._link.subscribe([contract.symbol for contract in listed])
            if self._link.is_up:
                presence.mark(presence.PRICES)
