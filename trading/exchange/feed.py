"""Taking in prices. Those of every feed pass the price check before anything is valued at them."""

import logging
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _
from redis import RedisError

from accounts.core.refusals import Reason, Refusal
from trading.charts.recorder import Recorder
from trading.exchange.checking import alarms, revisions
from trading.exchange.checking.batch import Answers, Batch
from trading.exchange.checking.ticks import merge
from trading.markets import prices
from trading.markets.checks.settlements import doubt_of_past
from trading.markets.contracts import Contract, UnknownContract
from trading.markets.quote import Quote
from trading.orders.entry.context import find_contract

log = logging.getLogger(__name__)

TICK_FROM_THE_FUTURE = Reason(
    "tick_from_the_future", _("The price of {contract} is dated {time:time}, which is still to come.")
)
TICK_TOO_OLD = Reason("tick_too_old", _("The price of {contract} is dated more than a year ago."))

OLDEST = timedelta(days=366)


class Feed:
    def __init__(self, known: Iterable[Quote] = ()) -> None:
        """It goes on from the published quotes, or from those `known` where they are newer."""
        self._unkept = {each.contract: each for each in known}
        self._answers: Answers = {}
        self._bars = Recorder()

    def take(self, quotes: Iterable[Quote]) -> None:
        """Check the quotes in order, record their settlement prices, and publish each contract's newest."""
        if not (quotes := list(quotes)):
            return
        batch, named = self._batch(), []
        for quote in quotes:
            with suppress(UnknownContract):
                at = quote.time if batch.now - OLDEST < quote.time < batch.now else batch.now
                named.append((quote, batch.rules.resolve(quote.contract, at)))
        batch.load({contract.code for _quote, contract in named}, self._unkept)
        for quote, contract in named:
            is_rolling = quote.contract != contract.code
            batch.take(replace(quote, contract=contract.code) if is_rolling else quote, contract)
        self._publish(batch)

    def take_ticks(self, ticks: Iterable[Mapping[str, Any]]) -> list[Refusal]:
        """The same for a vendor's ticks. Returns why any were refused."""
        batch, named, refusals = self._batch(), [], []
        for tick in sorted(ticks, key=lambda tick: tick["time"]):
            try:
                named.append((tick, _contract_of(tick["contract"], tick["time"], batch)))
            except Refusal as refusal:
                refusals.append(refusal)
        batch.load({contract.code for _tick, contract in named}, self._unkept)
        batch.assume_recorded()
        for tick, contract in named:
            arrival = {"time": tick["time"], "received_at": batch.received_at(tick["time"])}
            good = batch.quotes.get(contract.code) or Quote(contract=contract.code, **arrival)
            if quote := merge({**tick, **arrival}, good, batch.context(contract)):
                batch.take(quote, contract)
        self._publish(batch)
        return refusals

    def review(self) -> None:
        """Judge every held price again: evidence, such as a fill, can come while the feed is silent."""
        if rows := alarms.to_review():
            alarms.mend(rows, self.reconsider({row.contract for row in rows}))

    def reconsider(self, codes: Collection[str]) -> dict[str, Quote]:
        """Returns their quotes as they now stand."""
        batch = self._batch()
        batch.load(codes, self._unkept)
        for quote in list(batch.quotes.values()):
            batch.reconsider(quote)
        self._publish(batch)
        return batch.quotes

    def keep(self) -> None:
        prices.keep(self._unkept.values())
        self._unkept = {}
        self._bars.keep()

    def _batch(self) -> Batch:
        return Batch(self._bars, self._answers)

    def _publish(self, batch: Batch) -> None:
        self._unkept |= batch.changed
        if batch.changed:
            with suppress(RedisError):  # Readers fall back on the kept copy, and the next quote mends it.
                prices.publish(batch.changed.values())


def _contract_of(code: str, time: datetime, batch: Batch) -> Contract:
    contract = find_contract(code)
    if time > batch.now + batch.tolerance:
        raise TICK_FROM_THE_FUTURE(contract=contract.code, time=time)
    if time < batch.now - OLDEST:
        raise TICK_TOO_OLD(contract=contract.code)
    return contract


def take_past_settlements(*, settlements: Mapping[tuple[str, date], Decimal]) -> None:
    """Record prices, by contract and day, that no live quote brought. The close asks for any left out."""
    batch = Batch(Recorder(), {})
    batch.load({code for code, _day in settlements}, {})
    for (code, day), price in sorted(settlements.items()):
        if doubt := doubt_of_past(price, batch.quotes.get(code), batch.context(batch.rules.contract(code))):
            log.error("The settlement price of %s on %s is left out: %s (%s)", code, day, price, doubt)
        else:
            revisions.record(contract=code, trade_date=day, price=price)


def push(*, ticks: Iterable[Mapping[str, Any]]) -> None:
    """Take prices from a vendor's feed. Each tick names its contract and time, and only what has changed.

    If a tick is refused, the others are still taken, and then the first refusal is raised.
    """
    feed = Feed()
    refusals = feed.take_ticks(ticks)
    feed.keep()
    if refusals:
        raise refusals[0]
