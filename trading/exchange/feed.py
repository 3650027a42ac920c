"""Taking in the exchange's prices."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta
from itertools import chain
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from redis import RedisError

from accounts.core import clock
from accounts.core.refusals import Reason
from trading.charts.recorder import Recorder
from trading.markets import prices
from trading.markets.contracts import UnknownContract
from trading.markets.limits.phases import Phase
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.positions.selectors import held_contracts

TICK_FROM_THE_FUTURE = Reason(
    "tick_from_the_future", _("The price of {contract} is dated {time:time}, which is still to come.")
)


_ANNOUNCED: dict[str, Any] = {"phase": Phase.OPEN, "band_low": None, "band_high": None, "unlimited": False}


class Feed:
    def __init__(self, known: Iterable[Quote] = ()) -> None:
        """The settlement prices of quotes that are `known` were recorded before they were published."""
        self._unkept: dict[str, Quote] = {}
        self._settled_on = {each.contract: each.settled_on for each in known if each.settlement is not None}
        self._bars = Recorder()

    def take(self, quotes: Iterable[Quote]) -> None:
        """Publish each contract's newest quote, and record any settlement price not seen before."""
        newest: dict[str, Quote] = {}
        taken = list(chain.from_iterable(map(_by_contract, quotes)))
        self._bars.take(taken)
        for quote in taken:
            newest[quote.contract], day = quote, quote.settled_on
            if day and quote.settlement is not None and day != self._settled_on.get(quote.contract):
                prices.record_settlements(trade_date=day, prices={quote.contract: quote.settlement})
                self._settled_on[quote.contract] = day
        self._unkept |= newest
        if newest:
            with suppress(RedisError):  # Readers fall back on the kept copy, and the next quote mends it.
                prices.publish(newest.values())

    def keep(self) -> None:
        prices.keep(self._unkept.values())
        self._unkept = {}
        self._bars.keep()


def _by_contract(quote: Quote) -> list[Quote]:
    """An LME 3-month price also marks the older contracts still held, unless MXV has priced one today."""
    rules = rulebook()
    try:
        contract = rules.resolve(quote.contract, quote.time)
    except UnknownContract:
        return []
    if not contract.prompt or not rules.is_listed(contract, quote.time):
        return [quote]
    older = {code for code in held_contracts() if rules.contract(code).product is contract.product} - {
        contract.code
    }
    today = rules.trade_date(contract.product, quote.time)
    older -= {
        code for code, own in prices.latest(older).items() if not own.borrowed and own.traded_on == today
    }
    return [
        replace(quote, contract=contract.code),
        *(replace(quote, contract=code, borrowed=True) for code in older),
    ]


def push(*, ticks: Iterable[Mapping[str, Any]]) -> None:
    """Take prices from a vendor's feed. Each tick names its contract and time, and only what has changed.

    A tick older than the quote that we have is dropped, so that a retry cannot bring back an old price.
    """
    ticks = sorted(ticks, key=lambda tick: tick["time"])
    quotes, fresh = prices.latest(find_contract(tick["contract"]).code for tick in ticks), []
    feed = Feed(quotes.values())
    limit, now = timedelta(seconds=settings.PRICE_STALE_SECONDS), clock.now()
    for tick in ticks:
        contract, time = find_contract(tick["contract"]), tick["time"]
        if time > now + limit:
            raise TICK_FROM_THE_FUTURE(contract=contract.code, time=time)
        # A price that was old when it came is as stale as one that came long ago.
        received_at = timezone.now() - max(now - time, timedelta())
        known = quotes.get(contract.code) or Quote(contract=contract.code, time=time, received_at=received_at)
        if known.time <= time:
            today = rulebook().trade_date(contract.product, time)
            news = {**tick, "contract": contract.code, "received_at": received_at, "borrowed": False}
            if "last" in tick:
                news["traded_on"] = today
            if not _ANNOUNCED.keys().isdisjoint(tick):
                news = ({} if known.announced_on == today else _ANNOUNCED) | news | {"announced_on": today}
            quotes[contract.code] = replace(known, **news)
            fresh.append(quotes[contract.code])
    feed.take(fresh)
    feed.keep()
