"""The order in which contracts get the login's subscriptions. They go by `Contract.symbol`."""

import time
from collections.abc import Callable, Collection, Iterable
from typing import NamedTuple

from django.db.models import Count

from accounts.core import clock
from accounts.core.days import book_date
from trading.alerts.models import Alert, Watch
from trading.markets import prices
from trading.markets.contracts import UnknownContract
from trading.markets.selectors import rulebook
from trading.orders import states
from trading.orders.entry import price_demand
from trading.orders.models import Order
from trading.positions.selectors import held_contracts

JUST_ASKED = 10
"""So many newly asked-for contracts go before alerts and watchlists, which alone could fill the login."""
NEAREST_MONTHS = 3
ORDERS_SECONDS, LISTS_SECONDS = 5, 60
"""How often the longer queries run. A new alert or star is also noted as asked for, which covers the wait."""


class Ranking(NamedTuple):
    contracts: list[str]
    """Most needed first."""
    in_use: set[str]
    """Those that a customer holds, has an order in, follows or has asked for."""


class Priorities:
    def __init__(self) -> None:
        self._asked: list[str] = []
        """Newest first. Asking again does not move one, so that two pollers cannot trade places for ever."""
        self._read: dict[Callable[[], Iterable[str]], tuple[float, list[str]]] = {}

    def rank(self, *, subscribed: Collection[str]) -> Ranking:
        """Among equals, one that is `subscribed` comes first: only a greater need displaces it."""
        rules, now = rulebook(), clock.now()
        months = [[each.symbol for each in rules.listed(product, now)] for product in rules.products.values()]
        listed = {symbol: nth for symbols in months for nth, symbol in enumerate(symbols)}
        asked = dict.fromkeys(_symbols(price_demand.recent(price_demand.ASKED), listed))
        self._asked = [
            *reversed([s for s in asked if s not in self._asked]),
            *(s for s in self._asked if s in asked),
        ]

        def tier(codes: Iterable[str]) -> list[str]:
            return sorted(_symbols(codes, listed), key=lambda symbol: symbol not in subscribed)

        in_use = [
            *tier(held_contracts()),
            *tier(self._every(ORDERS_SECONDS, _with_open_orders)),
            *self._asked[:JUST_ASKED],
            *tier(self._every(LISTS_SECONDS, _with_alerts)),
            *tier(self._every(LISTS_SECONDS, _watched)),
            *tier(self._asked[JUST_ASKED:]),
        ]
        # What room is left keeps the board filled, and gives most first orders a price that is there already.
        others = [
            *sorted(tier(price_demand.recent(price_demand.SHOWN)), key=lambda symbol: listed.get(symbol, 0)),
            *(symbols[n] for n in range(NEAREST_MONTHS) for symbols in months if n < len(symbols)),
            *tier([*sorted(subscribed), *self._every(LISTS_SECONDS, prices.all_latest)]),
        ]
        return Ranking(list(dict.fromkeys([*in_use, *others])), set(in_use))

    def _every(self, seconds: float, read: Callable[[], Iterable[str]]) -> list[str]:
        if read not in self._read or time.monotonic() - self._read[read][0] > seconds:
            self._read[read] = (time.monotonic(), list(read()))
        return self._read[read][1]


def _symbols(codes: Iterable[str], listed: Collection[str]) -> list[str]:
    """Those that have a price to take. Until the books turn, one just expired awaits its settlement."""
    rules, now, found = rulebook(), clock.now(), []
    for code in codes:
        if code in listed:
            found.append(code)
            continue
        try:
            contract = rules.contract(code)
        except UnknownContract:
            continue
        if contract.symbol in listed or contract.last_trading == book_date(now):
            found.append(contract.symbol)
    return found


def _with_open_orders() -> Iterable[str]:
    orders = Order.objects.filter(status__in=[status.value for status in states.OPEN])
    return orders.order_by("contract").values_list("contract", flat=True).distinct()


def _with_alerts() -> Iterable[str]:
    waiting = Alert.objects.filter(status=Alert.Status.WAITING)
    return waiting.order_by("contract").values_list("contract", flat=True).distinct()


def _watched() -> Iterable[str]:
    by_watchers = Watch.objects.values("symbol").annotate(watchers=Count("*")).order_by("-watchers", "symbol")
    return by_watchers.values_list("symbol", flat=True)
