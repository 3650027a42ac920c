"""A price feed for tests. Its prices go through the check, where `World.price` publishes past it."""

from dataclasses import replace
from datetime import date, timedelta
from decimal import Decimal

from django.utils import timezone

from accounts.core import clock
from trading.exchange.feed import Feed, push
from trading.markets import prices
from trading.markets.models import HeldPrice
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook

_PRICES = {"last", "bid", "ask", "settlement", "band_low", "band_high"}


def wait(seconds):
    clock.move_to(clock.now() + timedelta(seconds=seconds))


def quote_of(contract):
    return prices.latest([contract])[contract]


def held():
    rows = HeldPrice.objects.filter(status="held").order_by("id")
    return [(row.kind, row.reason, row.price) for row in rows]


def _typed(values):
    def read(name, value):
        if name.endswith("_on") and isinstance(value, str):
            return date.fromisoformat(value)
        return Decimal(value) if name in _PRICES and value is not None else value

    return {name: read(name, value) for name, value in values.items()}


class Pushed:
    """Each tick names what has changed, and is taken by a new `Feed`, as in any web process."""

    def send(self, contract, **values):
        push(ticks=[{"contract": contract, "time": clock.now(), **_typed(values)}])


class Linked:
    """Whole quotes to one long-lived `Feed`, as from FIX or the WebAPI."""

    def __init__(self):
        self.feed, self._sent = Feed(), {}

    def send(self, contract, **values):
        rules, now = rulebook(), clock.now()
        known = self._sent.get(contract) or prices.latest([contract]).get(contract)
        stamps = {"time": now, "received_at": timezone.now()}
        today = rules.trade_date(rules.contract(contract).product, now)
        if "last" in values and (known is None or Decimal(values["last"]) != known.last):
            stamps["traded_on"] = today
        if "band_low" in values:
            stamps["announced_on"] = today
        known = known or Quote(contract=contract, time=now, received_at=now)
        self._sent[contract] = replace(known, **stamps | _typed(values))
        self.feed.take([self._sent[contract]])
        self.feed.keep()
