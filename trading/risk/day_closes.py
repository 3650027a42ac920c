"""When too many day closes under the call level would bring a forced close."""

from collections.abc import Collection, Iterable
from datetime import date, datetime
from typing import Any

from django.db.models import QuerySet

from accounts.core import clock
from accounts.core.days import book_date, day_end, next_weekday, previous_weekday
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.customers.models import Account
from trading.markets.selectors import rulebook
from trading.orders.valuation.portfolio import Portfolio


def counts(day: date, contracts: Iterable[str]) -> bool:
    """A day on which none of these contracts traded does not count: their holder could not act."""
    rules = rulebook()
    return any(rules.trades_on(rules.contract(code).product, day) for code in contracts)


def forced_from(short: Collection[Portfolio]) -> dict[int, datetime]:
    """By account, the earliest time of that forced close, if the account stays short."""
    holders = [each for each in short if each.positions]
    if not holders:
        return {}
    now = clock.now()
    so_far = dict(_closes_short([each.account.id for each in holders], previous_weekday(book_date(now))))
    asked = {each.account.id: (so_far.get(each.account.id, 0), frozenset(each.positions)) for each in holders}
    times = {key: _earliest(now, *key) for key in set(asked.values())}
    return {account_id: times[key] for account_id, key in asked.items()}


def _earliest(now: datetime, closes_so_far: int, contracts: Collection[str]) -> datetime:
    rules, day, begins = rulebook(), book_date(now), now
    to_go = rules.policy(day).closes_in_a_row - closes_so_far
    while to_go > 0:
        to_go -= counts(day, contracts)
        begins, day = day_end(day), next_weekday(day)
    return min(rules.next_open(rules.contract(code).product, begins) for code in contracts)


@prepared
def _closes_short(account_ids: Parameter, day: Parameter) -> QuerySet[Account, Any]:
    accounts = Account.objects.filter(among("id", account_ids), statement__trade_date=day)
    return accounts.values_list("id", "statement__closes_short")
