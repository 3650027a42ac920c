"""Taking in the exchange's prices."""

from collections.abc import Iterable
from contextlib import suppress
from datetime import date

from redis import RedisError

from trading.markets import prices
from trading.markets.contracts import UnknownContract
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook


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
