"""Working out the figures of trade dates from the ledger and the fills."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from django.conf import settings
from django.db.models import (
    Case,
    Count,
    DateTimeField,
    ExpressionWrapper,
    F,
    Max,
    Q,
    QuerySet,
    Sum,
    Value,
    When,
)
from django.db.models.functions import TruncDate

from accounts.core.days import DAY_START, VIETNAM, day_end, next_weekday, previous_weekday
from accounts.customers.models import Account
from accounts.introducers.models import Introduction
from accounts.introducers.selectors import introduction_on
from accounts.ledger.models import Book, Entry, Posting
from trading.earning.figures import Figures
from trading.earning.models import Commission, Scope
from trading.markets.selectors import rulebook
from trading.orders.models import Fill, Order
from trading.settlement.models import DayClose

Kind = Entry.Kind


class Part(NamedTuple):
    """The whole business, one product, or one introducer's customers."""

    scope: str
    key: str = ""

    @classmethod
    def of_introducer(cls, introducer_id: int | None) -> "Part":
        return cls(Scope.INTRODUCER.value, str(introducer_id or ""))


WHOLE = Part(Scope.ALL.value)

# The figure that a posting adds to, and its sign. Money in and out are as on customers' statements.
# fmt: off
_FROM_CUSTOMERS: dict[str, tuple[str, int]] = {
    Kind.DEPOSIT:       ("deposits", 1),
    Kind.DEPOSIT_MOVED: ("deposits", 1),
    Kind.MOVED_IN:      ("deposits", 1),
    Kind.WITHDRAWAL:    ("withdrawals", -1),
    Kind.RETURNED:      ("withdrawals", -1),
    Kind.CHARGE:        ("charges", -1),
}
_FROM_BOOKS: dict[tuple[str, str], tuple[str, int]] = {
    (Kind.FEES,       Book.CUSTOMER):    ("fees", -1),
    (Kind.FEES,       Book.FEES_OWED):   ("fees_owed", 1),
    (Kind.CHARGE,     Book.FEES_OWED):   ("charges_owed", 1),
    (Kind.ADJUSTMENT, Book.FEES_EARNED): ("adjustments", 1),
    (Kind.COMMISSION, Book.COMMISSION):  ("commission", -1),
}
# fmt: on

_IS_TRADED = ~Q(order__origin__in=[Order.Origin.MOVED_IN, Order.Origin.DELIVERY])
_IS_NEW_TRADE = _IS_TRADED & Q(reverses=None, replaces=None)
_IS_THE_MEMBERS = Q(number__startswith=f"{settings.MEMBER_CODE}P")

LOTS = Sum(
    Case(When(reverses=None, then=F("quantity")), default=-F("quantity")), filter=_IS_TRADED, default=0
)
"""The lots that some fills traded."""


def with_introductions(fills: QuerySet[Fill]) -> QuerySet[Any]:
    """Posted fills, each joined to the `introduction` that it counts for.

    A cancellation or a correction counts for whoever had the account when the trade itself was posted.
    """
    corrections = fills.filter(Q(reverses__isnull=False) | Q(replaces__isnull=False))
    by_day = defaultdict[date | None, list[int]](list)
    for correction in corrections.select_related("reverses", "replaces"):
        trade = correction
        while earlier := trade.reverses or trade.replaces:
            trade = earlier
        by_day[trade.posted_on].append(correction.id)
    day = Case(*(When(id__in=ids, then=Value(on)) for on, ids in by_day.items()), default=F("posted_on"))
    return fills.alias(introduction=introduction_on(day))


class Sums:
    """Totals come from the ledger. Fees are split by product and introducer according to the fills."""

    def __init__(self, first: date, last: date) -> None:
        self.figures = defaultdict[tuple[date, Part], Figures](Figures)
        self.active = Counter[tuple[date, Part, date]]()
        """Customers, by the day on which they traded and the last one before it."""
        self._days = (first, last)
        self._add_ledger()
        self._add_new_customers()
        if DayClose.objects.filter(trade_date__range=self._days).exists():  # Only a close posts fills.
            self._add_fills()

    def _add(self, day: date, part: Part, name: str, amount: int) -> None:
        figures = self.figures[day, part]
        setattr(figures, name, getattr(figures, name) + amount)

    def _add_ledger(self) -> None:
        postings = Posting.objects.filter(entry__book_date__range=self._days)
        own = postings.filter(entry__kind__in={kind for kind, _book in _FROM_BOOKS})
        for day, kind, book, total in own.values_list("entry__book_date", "entry__kind", "book").annotate(
            Sum("amount")
        ):
            if found := _FROM_BOOKS.get((kind, book)):
                self._add(day, WHOLE, found[0], found[1] * total)

        customers = postings.filter(entry__kind__in=_FROM_CUSTOMERS, book=Book.CUSTOMER)
        introduced = customers.alias(introduction=introduction_on(F("entry__book_date")))
        for day, kind, introducer_id, total in introduced.values_list(
            "entry__book_date", "entry__kind", "introduction__introducer"
        ).annotate(Sum("amount")):
            name, sign = _FROM_CUSTOMERS[kind]
            for part in (WHOLE, Part.of_introducer(introducer_id)):
                self._add(day, part, name, sign * total)

        statements = Commission.objects.filter(posted_on__range=self._days, amount__gt=0)
        for day, introducer_id, amount in statements.values_list("posted_on", "introducer", "amount"):
            self._add(day, Part.of_introducer(introducer_id), "commission", amount)

    def _add_new_customers(self) -> None:
        """An account that was moved in from another system is no new customer."""
        first, last = self._days
        opened = Account.objects.filter(
            opened_at__gte=day_end(previous_weekday(first)), opened_at__lt=day_end(last), moved_in=False
        ).exclude(_IS_THE_MEMBERS)
        for on, count in opened.values_list(_date_of("opened_at")).annotate(Count("id")):
            for part in (WHOLE, Part.of_introducer(None)):
                self._add(_trade_date(on), part, "new_customers", count)
        introductions = Introduction.objects.filter(account__in=opened, first_day__range=self._days)
        for day, introducer_id, on, count in introductions.values_list(
            "first_day", "introducer", _date_of("account__opened_at")
        ).annotate(Count("id")):
            if _trade_date(on) >= day:  # They were the introducer's from their first day.
                self._add(day, Part.of_introducer(introducer_id), "new_customers", count)
                self._add(day, Part.of_introducer(None), "new_customers", -count)

    def _add_fills(self) -> None:
        posted = Fill.objects.filter(posted_on__range=self._days)
        rows = (
            with_introductions(posted)
            .values_list("account", "posted_on", "contract", "introduction__introducer")
            .annotate(traded=LOTS, paid=Sum("fee"), owed=Sum("exchange_fee"))
            .annotate(trades=Count("id", filter=_IS_NEW_TRADE))
            .order_by("account", "posted_on")
        )
        last_traded, parts_of = self._last_traded(posted), cache(_parts)
        members = set(Account.objects.filter(_IS_THE_MEMBERS).values_list("id", flat=True))
        for account_id, own in groupby(rows.iterator(), itemgetter(0)):
            previous = last_traded.pop(account_id, {})
            for _id, day, contract, introducer_id, lots, fees, owed, trades in own:
                for part in parts_of(contract, introducer_id):
                    figures = self.figures[day, part]
                    figures.lots += lots
                    if part != WHOLE:
                        figures.fees += fees
                        figures.fees_owed += owed
                    if trades and previous.get(part) != day and account_id not in members:
                        self.active[day, part, previous.get(part, date.min)] += 1
                        previous[part] = day

    def _last_traded(self, posted: QuerySet[Fill]) -> dict[int, dict[Part, date]]:
        """For the accounts of these fills: the last day before the first on which each traded."""
        earlier = Fill.objects.filter(
            _IS_NEW_TRADE, account__in=posted.values("account"), posted_on__lt=self._days[0]
        ).alias(introduction=introduction_on(F("posted_on")))
        rows = earlier.values_list("account", "contract", "introduction__introducer").annotate(
            day=Max("posted_on")
        )
        found, parts_of = defaultdict[int, dict[Part, date]](dict), cache(_parts)
        for account_id, contract, introducer_id, day in rows.order_by("day").iterator():
            found[account_id].update(dict.fromkeys(parts_of(contract, introducer_id), day))
        return found


def _date_of(moment: str) -> TruncDate:
    """The date of the time in this field, with days that begin when trade dates do."""
    return TruncDate(ExpressionWrapper(F(moment) - DAY_START, DateTimeField()), tzinfo=VIETNAM)


def _trade_date(day: date) -> date:
    """A weekend belongs to Monday."""
    return next_weekday(day - timedelta(days=1))


def _parts(contract: str, introducer_id: int | None) -> tuple[Part, ...]:
    product = rulebook().contract(contract).product
    return WHOLE, Part(Scope.PRODUCT.value, product.code), Part.of_introducer(introducer_id)
