"""The gateway's side of prices on demand."""

import logging
from collections.abc import Collection, Iterable
from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.utils import timezone, translation

from accounts.core import clock
from accounts.core.refusals import Refusal
from trading.exchange.feed import Feed
from trading.exchange.on_demand import causes, faults, settlements
from trading.exchange.on_demand.backfill import Backfill
from trading.exchange.on_demand.link import (
    Bars,
    OnDemandEvent,
    OnDemandLink,
    PriceFault,
    PricesLive,
    Settlements,
    TradeCorrected,
)
from trading.exchange.on_demand.priorities import Priorities, Ranking
from trading.markets import prices
from trading.markets.limits.phases import Phase
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook

log = logging.getLogger(__name__)

_USUAL = {causes.NO_ROOM.code, causes.NO_PRICE.code}
"""Staff hear of these only for a contract that is in use."""


class OnDemandRelay:
    def __init__(self, link: OnDemandLink, feed: Feed) -> None:
        self.link, self._feed = link, feed
        self._priorities, self._backfill = Priorities(), Backfill(link)
        self._live: set[str] = set()
        self._subscribed: set[str] = set()
        """Those that are live, or were when the link or their subscription was interrupted."""
        self._faults: dict[str | None, Refusal] = {}
        self._newest: dict[str, Quote] = {}
        self._quotes: list[Quote] = []

    def start(self) -> None:
        """A halt in an earlier gateway's quote is withdrawn like one of ours, if prices do not come."""
        rules, now = rulebook(), clock.now()
        for quote in prices.all_latest().values():
            if not quote.phase.trades and rules.is_listed(contract := rules.contract(quote.contract), now):
                self._newest[contract.symbol] = quote

    def take(self, events: Iterable[Quote | OnDemandEvent]) -> None:
        """Call it on every turn, with events or none."""
        settled = []
        for event in events:
            match event:
                case Quote():
                    self._quotes.append(event)
                    self._newest[event.contract] = event
                case PricesLive(contract):
                    self._come_live(contract)
                case PriceFault(contract, cause):
                    self._lose(contract, cause)
                case Settlements():
                    settled.append(self._not_in_the_quote(event))
                case TradeCorrected(contract, time):
                    self._backfill.begin(contract, wrong_since=time)
                case Bars():
                    self._hand_over()
                    self._feed.keep()
                    self._backfill.take(event)
        self._hand_over()
        settlements.record(settled)
        self._backfill.turn()

    def upkeep(self) -> None:
        """Call it every second."""
        ranking = self._priorities.rank(subscribed=self._subscribed)
        self.link.subscribe(ranking.contracts)
        self._live.intersection_update(ranking.contracts)
        self._backfill.upkeep([contract for contract in ranking.contracts if contract in self._live])
        faults.publish(self._worth_showing(ranking))

    def _hand_over(self) -> None:
        quotes, self._quotes = self._quotes, []
        self._feed.take(quotes)

    def _come_live(self, contract: str | None) -> None:
        self._faults.pop(contract, None)
        if contract is None:
            log.info("Prices are coming")
        else:
            self._live.add(contract)
            self._subscribed.add(contract)
            self._backfill.begin(contract)

    def _lose(self, contract: str | None, cause: Refusal) -> None:
        if contract is None:
            self._faults.clear()
            self._live.clear()
        else:
            self._live.discard(contract)
            if cause.code != causes.INTERRUPTED.code:
                self._subscribed.discard(contract)
        self._faults[contract] = cause
        self._withdraw([contract] if contract else list(self._newest))
        if cause.code not in _USUAL:
            with translation.override("en"):
                log.warning("No live price of %s: %s", contract or "any contract", cause.detail)

    def _withdraw(self, contracts: Collection[str]) -> None:
        """Make their quotes stale now. A halt that they announced must not go on refusing closing orders."""
        stale_since = timezone.now() - timedelta(seconds=settings.PRICE_STALE_SECONDS + 1)
        for contract in contracts:
            if quote := self._newest.pop(contract, None):
                received_at = min(quote.received_at, stale_since)
                self._quotes.append(
                    replace(quote, received_at=received_at, announced_on=None, phase=Phase.OPEN)
                )

    def _not_in_the_quote(self, event: Settlements) -> Settlements:
        """The feed checks and records the newest settlement price of a live contract."""
        quote = self._newest.get(event.contract) if event.contract in self._live else None
        if quote is None or quote.settled_on is None:
            return event
        return replace(event, prices={day: p for day, p in event.prices.items() if day < quote.settled_on})

    def _worth_showing(self, ranking: Ranking) -> Iterable[PriceFault]:
        for contract in (None, *ranking.contracts):
            cause = self._faults.get(contract)
            if cause and (cause.code not in _USUAL or contract in ranking.in_use):
                yield PriceFault(contract, cause)
