"""A made-up past for a live sandbox, so that its charts do not start empty."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from random import Random

from django.conf import settings
from django.db.models import Min

from accounts.core import clock
from trading.charts import bars
from trading.charts.candles import DAY, HOUR, MINUTE, Candle, gather, slots, start_of
from trading.charts.models import Bar
from trading.markets import prices
from trading.markets.contracts import Contract
from trading.markets.products import Product
from trading.markets.selectors import rulebook

MINUTES, DAYS_BY_HOUR, DAYS = 480, 7, 90
"""How far back each span goes."""
STRIDES = {MINUTE: 0.0007, HOUR: 0.003, DAY: 0.009}
"""The usual move, as a share of the price."""
LOTS_A_MINUTE = 450


def invent_history() -> None:
    """For each priced contract that has no past: a random walk that ends where its trading begins."""
    if not settings.SANDBOX or settings.SANDBOX_STILL:
        return
    rules, now, quotes = rulebook(), clock.now(), prices.all_latest()
    firsts = dict(Bar.objects.filter(minutes=MINUTE).values_list("symbol").annotate(Min("start")))
    has_past = set(
        Bar.objects.filter(start__lt=now - timedelta(days=2)).values_list("symbol", flat=True).distinct()
    )
    months = [
        (n, each) for product in rules.products.values() for n, each in enumerate(rules.listed(product, now))
    ]
    for _, contract in sorted(months, key=lambda month: month[0]):
        quote = quotes.get(contract.code)
        if quote and quote.settlement is not None and contract.symbol not in has_past:
            _invent(contract, quote.settlement, start_of(firsts.get(contract.symbol, now), MINUTE))


def _invent(contract: Contract, price: Decimal, until: datetime) -> None:
    random, tick, past = Random(contract.symbol), contract.product.tick_size, []
    close = end = round(price / tick)
    for span, moment, day in _spans_before(contract.product, until):
        stride = max(abs(end) * STRIDES[span], 1)
        open_ = close + round(random.gauss((end - close) / 100, stride))
        high = max(open_, close) + round(abs(random.gauss(0, stride / 2)))
        low = min(open_, close) - round(abs(random.gauss(0, stride / 2)))
        lots = round(LOTS_A_MINUTE * min(span, 1000) * random.random() ** 2 * (high - low) / stride)
        candle = Candle(open_ * tick, high * tick, low * tick, close * tick, lots)
        past += [(slot, candle) for slot in slots(contract.symbol, moment, day) if slot.minutes >= span]
        close = open_
    bars.merge(gather(reversed(past)), earlier=True)


def _spans_before(product: Product, until: datetime) -> Iterator[tuple[int, datetime, date]]:
    """Back through the product's sessions: by the minute, then by the hour, then by the day."""
    rules, minutes = rulebook(), 0
    day = rules.trade_date(product, until)
    for age in range(DAYS):
        if age >= DAYS_BY_HOUR:
            yield DAY, until, day
        for session in reversed(rules.sessions(product, day)) if age < DAYS_BY_HOUR else ():
            moment = min(session.closes, until)
            while moment > session.opens:
                span, minutes = MINUTE if minutes < MINUTES else HOUR, minutes + 1
                moment = start_of(moment - timedelta(minutes=1), span)
                yield span, moment, day
        day = rules.previous_trade_date(product, day)
