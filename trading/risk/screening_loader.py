"""Filling the screening's arrays straight from rows, a hundred times faster than from exact figures.

The estimate errs only towards nominating: its margin has no credit for spreads, and an account with a call, a
deficit, a forced close, too little cash or an unpriced position is nominated at once.
"""

from datetime import date
from typing import Any

import numpy as np
from django.db.models import Exists, F, FloatField, OuterRef, Q, QuerySet, Sum
from django.db.models.functions import Cast

from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.db.snapshot import snapshot
from accounts.customers.models import Account, Customer
from trading.markets import prices
from trading.markets.rulebook import Rulebook
from trading.orders.models import Fill
from trading.positions.models import Position
from trading.risk.models import Deficit, ForcedClose, MarginCall
from trading.risk.screening import SLACK_VND, Legs, Lines, Screening


def load(
    screening: Screening, account_ids: list[int], rules: Rulebook, day: date
) -> tuple[dict[int, int], set[str]]:
    """Returns the version of each account as it was read, and the contracts that have no price."""
    with snapshot():
        accounts, positions, fills = _accounts(account_ids), _positions(account_ids), _unposted(account_ids)
    ids, versions, cash, individual, troubled = np.array(accounts, dtype=np.int64).reshape(-1, 5).T
    base = cash.astype(np.float64)
    rates = {currency: float(rules.rate(currency, day).conversion) for currency in {row[1] for row in fills}}
    unposted = [pnl * rates[currency] - fees for _, currency, pnl, fees in fills]
    np.add.at(base, np.searchsorted(ids, [row[0] for row in fills]), unposted)

    codes = {code: index for index, code in enumerate({row[0] for row in positions})}
    for code, quote in prices.latest(codes.keys() - screening.columns.keys()).items():
        if quote.mark is not None:
            screening.set_mark(code, quote.mark)
    terms = np.array([(screening.columns.get(code, 0), *_terms(code, rules, day)) for code in codes]).reshape(
        -1, 5
    )
    column, per_point, for_individual, for_organization, for_delivery = terms[
        [codes[row[0]] for row in positions]
    ].T
    holder, lots, cost, delivering = (
        np.array([row[1:] for row in positions], dtype=np.float64).reshape(-1, 4).T
    )
    owner = np.searchsorted(ids, holder)
    per_lot = np.where(individual[owner], for_individual, for_organization)
    required = np.bincount(owner, (np.abs(lots) + delivering * for_delivery) * per_lot, len(ids))
    policy = rules.policy(day)
    if policy.cash_percent:  # So far `base` is the balance. No price moves it, so once a load is enough.
        troubled[(required > 0) & (base < required * float(policy.cash_percent) / 100 + SLACK_VND)] = True
    base -= np.bincount(owner, cost * per_point, len(ids))
    troubled[owner[column == 0]] = True

    line = required * float(max(policy.warning_percent, policy.call_percent)) / 100
    is_safe = (required == 0) & (base == cash) & (cash >= 0)  # Cash alone is exact, and needs no slack.
    low = np.where(troubled, np.inf, np.where(is_safe, -np.inf, line))
    lines = Lines(
        base, low, np.full(len(ids), np.inf), required.astype(np.float64), np.full(len(ids), np.nan)
    )
    screening.put(ids.tolist(), lines, Legs(owner, column.astype(np.intp), lots * per_point))
    return dict(zip(ids.tolist(), versions.tolist(), strict=True)), codes.keys() - screening.columns.keys()


def _terms(code: str, rules: Rulebook, day: date) -> list[float]:
    """A contract's four numbers for the arrays.

    In VND: a point's value, and a lot's margin for an individual and for an organisation. Last, the share of
    margin that delivery adds.
    """
    contract, margin, policy = rules.lot(code, day)
    rate = rules.rate(contract.product.currency, day).conversion
    amounts = (
        contract.product.point_value,
        margin * policy.individual_factor,
        margin * policy.organization_factor,
    )
    return [
        *(float(amount * rate) for amount in amounts),
        max(0, float(policy.delivery_margin_percent) / 100 - 1),
    ]


@prepared
def _accounts(ids: Parameter) -> QuerySet[Account, Any]:
    own = Q(account=OuterRef("id"))
    troubled = Q(
        Exists(MarginCall.objects.filter(own, status=MarginCall.Status.OPEN))
        | Exists(Deficit.objects.filter(own, paid_at=None))
        | Exists(ForcedClose.objects.filter(own, status__in=ForcedClose.ACTIVE))
    )
    found = Account.objects.filter(among("id", ids)).order_by("id")
    found = found.annotate(individual=Q(customer__kind=Customer.Kind.INDIVIDUAL), troubled=troubled)
    return found.values_list("id", "version", "cash", "individual", "troubled")


@prepared
def _positions(account_ids: Parameter) -> QuerySet[Position, Any]:
    held = Position.objects.filter(among("account", account_ids)).order_by("account")
    return held.values_list("contract", "account", "lots", Cast("cost", FloatField()), "delivery_lots")


@prepared
def _unposted(account_ids: Parameter) -> QuerySet[Fill, Any]:
    fills = Fill.objects.filter(among("account", account_ids), posted_on=None).values_list(
        "account", "currency"
    )
    return fills.annotate(
        pnl=Cast(Sum("realized_pnl"), FloatField()), fees=Cast(Sum(F("fee") + F("tax")), FloatField())
    )
