"""Taking in the exchange's prices."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from redis import RedisError

from accounts.core import clock
from accounts.core.refusals import Reason
from trading.markets import prices
from trading.markets.contracts import UnknownContract
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.proposal import find_contract

TICK_FROM_THE_FUTURE = Reason(
    "tick_from_the_future", _("The price of {contract} is dated {time:time}, which is still to come.")
)


class Feed:
    def __init__(self) -> None:
        self._unkept: dict[str, Quote] = {}
        self._settled_on: dict[str, date] = {}

    def take(self, quotes: Iterable[Quote]) -> None:
        """Publish each contract's newest quote, and record any settlement price not seen before."""
        newest: dict[str, Quote] = {}
        for quote in quotes:
            with suppress(UnknownContract):
                code = rulebook().contract(quote.contract).code
                newest[code] = quote
                day = quote.settled_on
                if day and quote.settlement is not None and day != self._settled_on.get(code):
                    prices.record_settlements(trade_date=day, prices={code: quote.settlement})
                    self._settled_on[code] = day
        self._unkept |= newest
        if newest:
            with suppress(RedisError):  # Readers fall back on the kept copy, and the next quote mends it.
                prices.publish(newest.values())

    def keep(self) -> None:
        prices.keep(self._unkept.values())
        self._unkept = {}


def push(*, ticks: Iterable[Mapping[str, Any]]) -> None:
    """Take prices from a vendor's feed. Each tick names its contract and time, and only what has changed.

    A tick older than the quote that we have is dropped, so that a retry cannot bring back an old price.
    """
    ticks = sorted(ticks, key=lambda tick: tick["time"])
    quotes, fresh = prices.latest(tick["contract"] for tick in ticks), []
    limit, now = timedelta(seconds=settings.PRICE_STALE_SECONDS), clock.now()
    for tick in ticks:
        contract, time = find_contract(tick["contract"]), tick["time"]
        if time > now + limit:
            raise TICK_FROM_THE_FUTURE(contract=contract.code, time=time)
        # A price that was old when it came is as stale as one that came long ago.
        received_at = timezone.now() - max(now - time, timedelta())
        known = quotes.get(contract.code) or Quote(contract=contract.code, time=time, received_at=received_at)
        if known.time <= time:
            traded_on = rulebook().trade_date(contract.product, time) if "last" in tick else known.traded_on
            quotes[contract.code] = replace(known, **tick, received_at=received_at, traded_on=traded_on)
            fresh.append(quotes[contract.code])
    feed = Feed()
    feed.take(fresh)
    feed.keep()
