"""An account's tariff and charges. The plans' rates are cached in each process, as the rulebook is."""

import time
from collections import defaultdict
from collections.abc import Collection
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Count, Max, QuerySet

from accounts.customers.models import Account
from trading.fees.models import ChargePrice, PlanMembership, PlanRate, PostedCharge
from trading.fees.tariff import STANDARD, OnPlan, Rate, Tariff
from trading.markets import selectors as markets
from trading.markets.figures import Editions


class _Cached(NamedTuple):
    rates: dict[int, Editions[Rate]]
    version: object
    checked_at: float


_cached: _Cached | None = None


def tariff_of(account: Account) -> Tariff:
    """It costs no query, but for a look at the plans once a second."""
    if not account.fee_plans:
        return STANDARD
    rates = _rates({plan_id for *_days, plan_id in account.fee_plans})
    return Tariff(
        [
            OnPlan(date.fromisoformat(first_day), date.fromisoformat(last_day), rates[plan_id])
            for first_day, last_day, plan_id in account.fee_plans
        ]
    )


def tariff_of_login(*, user_id: int) -> Tariff:
    """The standard one for staff."""
    account = Account.objects.filter(customer__user=user_id).only("fee_plans").first()
    return tariff_of(account) if account else STANDARD


def tariff_of_plan(*, plan_id: int) -> Tariff:
    return Tariff([OnPlan(date.min, date.max, _read(PlanRate.objects.filter(plan=plan_id))[plan_id])])


def memberships_as_copied(memberships: QuerySet[PlanMembership]) -> dict[int, list[list[Any]]]:
    """By account, as `Account.fee_plans` holds them."""
    found = defaultdict[int, list[list[Any]]](list)
    for each in memberships.order_by("first_day"):
        found[each.account_id].append([each.first_day.isoformat(), each.last_day.isoformat(), each.plan_id])
    return found


def price_in(*, charge_id: int, month: date) -> ChargePrice:
    """Before the month of its first price, that price applies."""
    prices = ChargePrice.objects.filter(charge=charge_id).select_related("charge")
    return prices.filter(month__lte=month).order_by("month", "id").last() or prices.earliest("month", "-id")


def posted_charges(*, account_id: int, first: date, last: date) -> list[PostedCharge]:
    posted = PostedCharge.objects.filter(account=account_id, posted_on__range=(first, last))
    return list(posted.select_related("charge").order_by("id"))


def forget() -> None:
    global _cached
    _cached = None


def _rates(plan_ids: Collection[int]) -> dict[int, Editions[Rate]]:
    global _cached
    cached, now = _cached, time.monotonic()
    is_fresh = cached and now - cached.checked_at < markets.FRESH_SECONDS
    if cached and is_fresh and all(each in cached.rates for each in plan_ids):
        return cached.rates
    version = PlanRate.objects.aggregate(Count("id"), Max("id"))  # Rates are only ever added.
    rates = cached.rates if cached and cached.version == version else _read(PlanRate.objects.all())
    _cached = _Cached(rates, version, now)
    return rates


def _read(rates: QuerySet[PlanRate]) -> dict[int, Editions[Rate]]:
    rows = defaultdict[int, list[Any]](list)
    for row in rates.order_by("id").values():
        rows[row["plan_id"]].append(row)
    return {plan_id: Editions(Rate, own, "product") for plan_id, own in rows.items()}
