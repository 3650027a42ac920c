"""Bars from quotes. A quote tells of a trade by a new last price or a higher volume for the day."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime

from trading.charts import bars
from trading.charts.candles import Candle, Slot, gather, slots
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook

_TOO_LARGE = 10**10
"""No column holds such a figure, and a wild quote must not stop the gateway."""


class Recorder:
    def __init__(self) -> None:
        self._unkept: dict[tuple[str, datetime, date | None], Candle] = {}

    def take(self, quotes: Sequence[Quote], published: Mapping[str, Quote] | None = None) -> None:
        """Call it before they are published: each contract goes on from its `published` quote."""
        if published is None:
            published = prices.latest(quote.contract for quote in quotes)
        seen: dict[str, Quote] = {}
        for quote in quotes:
            before, seen[quote.contract] = seen.get(quote.contract, published.get(quote.contract)), quote
            if candle := _traded(before, quote):
                key = (quote.contract, quote.time.replace(second=0, microsecond=0), quote.traded_on)
                self._unkept[key] = self._unkept[key].then(candle) if key in self._unkept else candle

    def keep(self) -> None:
        bars.merge(gather(self._by_slot()))
        self._unkept = {}

    def _by_slot(self) -> Iterator[tuple[Slot, Candle]]:
        rules = rulebook()
        for (code, minute, traded_on), candle in self._unkept.items():
            contract = rules.contract(code)
            # MXV's price for an older LME contract is not a trade in the 3-month one.
            if not contract.prompt or rules.is_listed(contract, minute):
                day = traded_on or rules.trade_date(contract.product, minute)
                yield from ((slot, candle) for slot in slots(contract.symbol, minute, day))


def _traded(before: Quote | None, quote: Quote) -> Candle | None:
    last, day = quote.last, quote.traded_on
    if last is None or quote.borrowed or quote.is_settled:
        return None
    if before is None or before.volume == quote.volume:
        if before and (before.last, before.traded_on) == (last, day):
            return None
        lots = 0
    else:
        lots = max(0, quote.volume - (before.volume if before.traded_on == day else 0))
    return Candle(last, last, last, last, lots) if abs(last) < _TOO_LARGE and lots < _TOO_LARGE else None
