"""Telling staff of held prices. A quote carries its holds, and each has a `HeldPrice` row."""

import logging
from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Q, QuerySet

from accounts.core import clock
from trading.exchange.checking.evidence import ACCEPTANCE_COUNTS_FOR
from trading.markets.checks.context import Context
from trading.markets.checks.holds import Doubt, Hold, Kind
from trading.markets.models import HeldPrice, SettlementPrice
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.positions.selectors import held_contracts

log = logging.getLogger(__name__)

Status = HeldPrice.Status
SAME_ALARM_WITHIN = timedelta(minutes=1)
"""A feed that flickers between right and wrong reopens one row, and logs one error."""


def follow(before: Quote | None, quote: Quote, context: Context) -> None:
    """Write what has changed. A price that is held as before, or that only jitters, costs nothing."""
    for old in before.holds if before else ():
        if not quote.hold(old.kind):
            _end(HeldPrice.objects.filter(status=Status.HELD, contract=quote.contract, kind=old.kind))
    for hold in quote.holds:
        earlier = before.hold(hold.kind) if before else None
        if (
            not earlier
            or earlier.doubt != hold.doubt
            or not context.distances.is_near(hold.price, earlier.price)
        ):
            _raise(hold, quote)


def to_review() -> list[HeldPrice]:
    """Those held, and those that have only just ended, whose quote another process may have overwritten."""
    just_ended = Q(
        status__in=[Status.OVER, Status.ACCEPTED], ended_at__gte=clock.now() - ACCEPTANCE_COUNTS_FOR
    )
    return list(HeldPrice.objects.filter(Q(status=Status.HELD) | just_ended))


def mend(rows: list[HeldPrice], quotes: Mapping[str, Quote]) -> None:
    """Bring rows up to date with the quotes, after a lost Redis, a race or a drifting price."""
    for row in rows:
        same, quote = HeldPrice.objects.filter(id=row.id, status=Status.HELD), quotes.get(row.contract)
        if row.kind == Kind.REVISION:  # It is over once staff have entered it, or restated the day with it.
            recorded = {name: getattr(row, name) for name in ("contract", "trade_date", "price")}
            if row.status == Status.HELD and SettlementPrice.objects.filter(**recorded).exists():
                _end(same)
        elif quote and (hold := quote.hold(row.kind)) and _is_in_use(row.contract):
            if row.status == Status.OVER:
                _raise(hold, quote)
            elif round(hold.price, 8) != row.price:
                same.update(**_shown(hold, quote))
        elif row.status == Status.HELD:
            _end(same)


def show_revision(*, contract: str, trade_date: date, price: Decimal, in_use: Decimal, doubt: Doubt) -> None:
    _row, is_new = HeldPrice.objects.get_or_create(
        contract=contract,
        kind=Kind.REVISION,
        trade_date=trade_date,
        price=round(price, 8),
        defaults={"reason": doubt, "price_in_use": in_use, "time": clock.now()},
    )
    if is_new:
        log.error(
            "The feed settles %s on %s at %s, but %s stands (%s)", contract, trade_date, price, in_use, doubt
        )


def _is_in_use(code: str) -> bool:
    rules = rulebook()
    return rules.is_listed(rules.contract(code), clock.now()) or code in held_contracts()


def _raise(hold: Hold, quote: Quote) -> None:
    now, shown = clock.now(), _shown(hold, quote)
    own = HeldPrice.objects.filter(contract=quote.contract, kind=hold.kind)
    if own.filter(status=Status.HELD).update(**shown):
        return
    recent = own.filter(status=Status.OVER, ended_at__gte=now - SAME_ALARM_WITHIN).order_by("-id")
    if own.filter(id__in=recent.values("id")[:1]).update(status=Status.HELD, ended_at=None, **shown):
        return
    row = HeldPrice(contract=quote.contract, kind=hold.kind, time=now, **shown)
    HeldPrice.objects.bulk_create([row], ignore_conflicts=True)
    log.error("A price of %s is held: %s %s (%s)", quote.contract, hold.kind, hold.price, hold.doubt)


def _shown(hold: Hold, quote: Quote) -> dict[str, object]:
    offered = quote.offered or quote
    return {
        "reason": hold.doubt,
        "price": hold.price,
        "price_in_use": quote.mark,
        "band_high": offered.band_high if hold.kind is Kind.BAND else None,
        "trade_date": offered.settled_on if hold.kind is Kind.SETTLEMENT else None,
    }


def _end(rows: QuerySet[HeldPrice]) -> None:
    rows.update(status=Status.OVER, ended_at=clock.now())
