"""Statements of a day or a month. Only a restatement changes one, and it keeps the version before."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from dateutil.relativedelta import relativedelta
from django.db.models import Q, QuerySet, Sum

from accounts.core.days import book_date
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.db.snapshot import snapshot
from accounts.core.money import to_dong_each
from accounts.customers.models import Account
from accounts.ledger.models import Entry, Posting
from trading.fees.models import PostedCharge
from trading.fees.selectors import posted_charges
from trading.markets.schedule.calendars import WEEKDAYS
from trading.markets.selectors import rulebook
from trading.orders.models import Fill
from trading.settlement import realized
from trading.settlement.models import RESTATED, DayClose, ReplacedStatement, Restatement, Statement


@dataclass(frozen=True)
class Period:
    first: date
    last: date

    @classmethod
    def parse(cls, text: str) -> "Period":
        """2026-03-09, or 2026-03."""
        if len(text) > len("2026-03"):
            return cls(date.fromisoformat(text), date.fromisoformat(text))
        first = date.fromisoformat(f"{text}-01")
        return cls(first, WEEKDAYS.roll(first + relativedelta(day=31)))

    def __str__(self) -> str:
        return self.first.isoformat() if self.first == self.last else self.first.isoformat()[:7]


class Conversion(NamedTuple):
    """A day's net realised P&L in one currency, and the VND paid for it.

    One with no currency is the difference made by paying corrections at the rates of the days that they mend.
    """

    trade_date: date
    currency: str | None
    pnl: Decimal | None
    rate: Decimal | None
    amount: int


@dataclass(frozen=True)
class Issued:
    period: Period
    figures: Statement
    """Movements over the period, and positions and margin at its end."""
    restatements: Sequence[Restatement] = ()
    """Those that have changed it, oldest first. The first replaced version 1, and so on."""
    version: int = 1

    @property
    def replaced_by(self) -> Restatement | None:
        return self.restatements[self.version - 1] if self.version <= len(self.restatements) else None

    @property
    def made_by(self) -> Restatement | None:
        return self.restatements[self.version - 2] if self.version > 1 else None

    @property
    def trades(self) -> QuerySet[Fill]:
        days = (self.period.first, self.period.last)
        fills = Fill.objects.filter(account=self.figures.account_id, posted_on__range=days)
        return fills.select_related("order").order_by("id")

    @cached_property
    def conversions(self) -> list[Conversion]:
        """How the trades' P&L became `figures.realized_pnl`, which their `amount`s add up to."""
        net = defaultdict[date, dict[str, Decimal]](dict)
        sums = self.trades.values_list("posted_on", "currency").annotate(pnl=Sum("realized_pnl"))
        for day, currency, pnl in sums.exclude(pnl=0).order_by("posted_on", "currency"):
            net[day][currency] = pnl
        found = []
        for day, own in net.items():
            rates = realized.rates_of(own.items(), day, rulebook())
            amounts = to_dong_each(pnl * rates[currency] for currency, pnl in own.items())
            found += [Conversion(day, c, own[c], rates[c], vnd) for c, vnd in zip(own, amounts, strict=True)]
        if rest := self.figures.realized_pnl - sum(each.amount for each in found):
            found.append(Conversion(self.period.last, None, None, None, rest))
        return found

    @cached_property
    def charges(self) -> list[PostedCharge]:
        """The monthly ones. `figures.adjustments` includes them, so that older programs' sums still hold."""
        return posted_charges(
            account_id=self.figures.account_id, first=self.period.first, last=self.period.last
        )

    @property
    def other_adjustments(self) -> int:
        return self.figures.adjustments + sum(each.amount for each in self.charges)

    @property
    def movements(self) -> QuerySet[Posting]:
        days = (self.period.first, self.period.last)
        postings = Posting.objects.filter(account=self.figures.account_id, entry__book_date__range=days)
        return postings.select_related("entry").order_by("entry__book_date", "id")


@snapshot()
def issued(*, account_id: int, period: Period, version: int | None = None) -> Issued | None:
    """The newest version, or the one asked for. None until the period's last day has closed."""
    if (close := closed_days().filter(trade_date=period.last).first()) is None:
        return None
    days = Statement.objects.filter(account=account_id, trade_date__range=(period.first, period.last))
    replaced = ReplacedStatement.objects.filter(statement__in=days).select_related("restatement")
    if period.first != period.last:  # What was restated before a month ended was never on its statement.
        replaced = replaced.filter(restatement__time__gte=close.finished_at)
    restatements = sorted({each.restatement for each in replaced}, key=lambda each: each.id)
    version = len(restatements) + 1 if version is None else version
    if not 1 <= version <= len(restatements) + 1:
        return None

    stored = {statement.id: statement for statement in days}
    for old in sorted(replaced, key=lambda each: -each.restatement_id):
        if old.restatement in restatements[version - 1 :]:
            for name in RESTATED:
                setattr(stored[old.statement_id], name, getattr(old, name))
    figures = from_ledger(account_ids=[account_id], first=period.first, last=period.last)[account_id]
    figures.daily_pnl = sum(each.daily_pnl for each in stored.values())
    for end in (each for each in stored.values() if each.trade_date == period.last):
        for name in ("positions", "unrealized_pnl", "required_margin", "closes_short"):
            setattr(figures, name, getattr(end, name))
    return Issued(period, figures, restatements, version)


def closed_days(account_id: int | None = None) -> QuerySet[DayClose]:
    """With an account, those since it was opened."""
    closes = DayClose.objects.exclude(finished_at=None)
    return (
        closes.filter(trade_date__gte=book_date(Account.objects.get(id=account_id).opened_at))
        if account_id
        else closes
    )


def from_ledger(*, account_ids: list[int], first: date, last: date) -> dict[int, Statement]:
    """Unsaved statements with the cash filled in."""
    found = {id_: defaultdict[str, int](int) for id_ in account_ids}
    for id_, kind, before, within in _totals(account_ids, first, last):
        found[id_]["opening"] += before
        found[id_]["closing"] += before + within
        found[id_][kind] = within
    return {id_: _statement(id_, last, sums) for id_, sums in found.items()}


@prepared
def _totals(account_ids: Parameter, first: Parameter, last: Parameter) -> QuerySet[Posting, Any]:
    postings = Posting.objects.filter(among("account", account_ids), entry__book_date__lte=last)
    return postings.values_list("account", "entry__kind").annotate(
        before=Sum("amount", filter=Q(entry__book_date__lt=first), default=0),
        within=Sum("amount", filter=Q(entry__book_date__gte=first), default=0),
    )


def _statement(account_id: int, last: date, sums: Mapping[str, int]) -> Statement:
    return bulk.new(
        Statement,
        account_id=account_id,
        trade_date=last,
        opening_balance=sums["opening"],
        deposits=sums[Entry.Kind.DEPOSIT] + sums[Entry.Kind.MOVED_IN] + sums[Entry.Kind.DEPOSIT_MOVED],
        withdrawals=-sums[Entry.Kind.WITHDRAWAL] - sums[Entry.Kind.RETURNED],
        adjustments=sums[Entry.Kind.ADJUSTMENT] + sums[Entry.Kind.CHARGE],
        fees=-sums[Entry.Kind.FEES],
        taxes=-sums[Entry.Kind.TAXES],
        deliveries=sums[Entry.Kind.DELIVERY],
        realized_pnl=sums[Entry.Kind.REALIZED_PNL],
        closing_balance=sums["closing"],
    )
