"""Storing each closed day's figures, so that a report of any period reads few rows."""

from dataclasses import asdict
from datetime import date, timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import day_end, next_weekday
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason, Unavailable
from trading.earning import commissions
from trading.earning.figures import Figures
from trading.earning.models import ActiveCount, DayTotal, Scope
from trading.earning.summing import WHOLE, Sums
from trading.settlement.models import DayClose

SETTLING_TIME = timedelta(minutes=2)
"""By then, a transaction that began before the trade date ended has committed."""

TOTALS_BUSY = Reason("totals_busy", _("Another worker is adding up the day. Try again."), Unavailable)


def summed_days() -> QuerySet[DayTotal, date]:
    return DayTotal.objects.filter(scope=Scope.ALL).values_list("day", flat=True)


def unsummed_closes() -> QuerySet[DayClose]:
    return DayClose.objects.exclude(trade_date__in=summed_days()).order_by("trade_date")


def sum_closed_days() -> None:
    """With a month's last day, the introducers' statements of that month are posted."""
    for day in unsummed_closes().exclude(finished_at=None).values_list("trade_date", flat=True):
        if clock.now() < day_end(day) + SETTLING_TIME:
            return
        with transaction.atomic():
            sum_day(day)
            commissions.post_statements(before=next_weekday(day).replace(day=1))


@transaction.atomic
def sum_day(day: date) -> None:
    """Of a day that has closed. A second call does nothing."""
    lock_for_transaction("day totals", busy=TOTALS_BUSY)
    if summed_days().filter(day=day).exists():
        return
    sums = Sums(day, day)
    figures = {(day, WHOLE): Figures(), **sums.figures}
    DayTotal.objects.bulk_create(
        (DayTotal(day=day, **part._asdict(), **asdict(each)) for (_day, part), each in figures.items()),
        batch_size=1000,
    )
    ActiveCount.objects.bulk_create(
        (
            ActiveCount(day=day, **part._asdict(), previous=previous, customers=customers)
            for (_day, part, previous), customers in sums.active.items()
        ),
        batch_size=1000,
    )
