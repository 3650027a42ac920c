"""The gateway's side of prices: it subscribes to contracts, and hands their quotes to the feed."""

from collections.abc import Iterable

from accounts.core import clock
from accounts.core.redis import presence
from trading.exchange.feed import Feed
from trading.exchange.link import PriceLink
from trading.exchange.on_demand.link import OnDemandEvent, OnDemandLink
from trading.exchange.on_demand.relay import OnDemandRelay
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook

PriceEvent = Quote | OnDemandEvent
"""What a price link puts on the gateway's queue."""


class PriceRelay:
    def __init__(self, link: PriceLink | None) -> None:
        self._link, self._feed = link, Feed()
        self._on_demand = OnDemandRelay(link, self._feed) if isinstance(link, OnDemandLink) else None

    @property
    def can_restart(self) -> bool:
        """False while another logon would eat into those kept for outages."""
        return self._on_demand is None or self._on_demand.link.can_spare_a_logon

    def start(self) -> None:
        if self._on_demand:
            self._on_demand.start()
        if self._link:
            self._link.start()

    def stop(self) -> None:
        presence.clear(presence.PRICES)
        if self._link:
            self._link.stop()

    def take(self, events: Iterable[PriceEvent]) -> None:
        if self._on_demand:
            self._on_demand.take(events)
        else:
            self._feed.take(event for event in events if isinstance(event, Quote))

    def upkeep(self) -> None:
        """Call it every second."""
        self._feed.review()
        self._feed.keep()
        if self._on_demand:
            self._on_demand.upkeep()
        elif self._link:
            rules, now = rulebook(), clock.now()
            listed = (each for product in rules.products.values() for each in rules.listed(product, now))
            self._link.subscribe([contract.symbol for contract in listed])
        if self._link:
            (presence.mark if self._link.is_up else presence.clear)(presence.PRICES)
