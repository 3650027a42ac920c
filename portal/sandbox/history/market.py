"""The prices of the sandbox's history: those of its charts where they have a past, and else a random walk."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from random import Random

from accounts.core.days import VIETNAM
from trading.charts.candles import DAY
from trading.charts.models import Bar
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.settlement.day_close import settlement_price

STRIDE = Decimal("0.008")
"""The usual move in a day, as a share of the price."""


def evening_of(day: date) -> datetime:
    """When the American markets are open, in summer and in winter."""
    return datetime.combine(day, time(22), VIETNAM)


class Market:
    """One contract of a product, which is listed throughout these days."""

    def __init__(self, product_code: str, days: Sequence[date]) -> None:
        rules, later = rulebook(), evening_of(days[-1]) + timedelta(days=8)
        product = rules.products[product_code]
        self.contract = next(
            each
            for each in rules.listed(product, evening_of(days[0]))
            if not rules.is_expiring(each, later, long=True)
        )
        self.open_days = [day for day in days if rules.is_open(product, evening_of(day))]
        self._tick, self._random = product.tick_size, Random(product_code)
        self._ranges = self._walk(days) | self._charted(days)

    def trade_price(self, day: date) -> Decimal:
        low, high, _close = self._ranges[day]
        return self._random.randint(low, high) * self._tick

    def settlement(self, day: date) -> Decimal:
        recorded = settlement_price(day, self.contract.code)
        return self._ranges[day][2] * self._tick if recorded is None else recorded

    def _walk(self, days: Sequence[date]) -> dict[date, tuple[int, int, int]]:
        """Each day's low, high and close, in ticks. It ends near today's price."""
        quote = prices.latest([self.contract.code]).get(self.contract.code)
        close = round(((quote and quote.mark) or self.contract.product.sample_price) / self._tick)
        stride, ranges = max(1, round(abs(close) * STRIDE)), {}
        for day in reversed(days):
            before = close + self._random.randint(-stride, stride)
            ranges[day], close = (min(before, close), max(before, close), close), before
        return ranges

    def _charted(self, days: Sequence[date]) -> dict[date, tuple[int, int, int]]:
        bars = Bar.objects.filter(
            symbol=self.contract.symbol, minutes=DAY, start__date__range=(days[0], days[-1])
        )
        return {
            start.astimezone(VIETNAM).date(): (
                round(low / self._tick),
                round(high / self._tick),
                round(close / self._tick),
            )
            for start, low, high, close in bars.values_list("start", "low", "high", "close")
        }
