"""The report of any period, and an introducer's customers."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, Literal

from django.db.models import DateField, F, Min, QuerySet, Sum, Value
from django.db.models.functions import Greatest, Trunc

from accounts.core import clock
from accounts.core.days import book_date, next_month
from accounts.core.db.snapshot import snapshot
from accounts.introducers.models import Introduction
from trading.earning.figures import NAMES, Figures
from trading.earning.models import ActiveCount, DayTotal
from trading.earning.summing import LOTS, WHOLE, Part, Sums, with_introductions
from trading.earning.totals import summed_days, unsummed_closes
from trading.orders.models import Fill
from trading.settlement.day_close import first_open_day
from trading.settlement.models import DayClose

Step = Literal["day", "week", "month", "year"]
_LONGEST: dict[Step, int] = {"day": 62, "week": 270, "month": 1500, "year": timedelta.max.days}
"""The longest period, in days, that is shown in each step."""


@dataclass
class Line:
    figures: Figures = field(default_factory=Figures)
    active_customers: int = 0
    """Those who traded, each counted once."""


@dataclass(frozen=True)
class Report:
    first: date
    last: date
    parts: dict[Part, Line]
    step: Step
    series: dict[date, Line]
    """Of the part that was asked for, by the first day of each step."""


@snapshot()
def report(*, first: date, last: date, part: Part = WHOLE) -> Report:
    """By the trade dates on which things were posted, so a day's lots and fees come with its close."""
    open_day = first_open_day()
    began = DayClose.objects.aggregate(day=Min("trade_date"))["day"] or open_day
    start, end = max(first, began), min(last, book_date(clock.now()))
    step = next(name for name, days in _LONGEST.items() if (end - start).days < days)
    days = (start + timedelta(days=n) for n in range((end - start).days + 1))
    series = {_step_of(day, step, start): Line() for day in days if day.weekday() < 5}
    found = Report(min(start, last) if first == date.min else first, last, defaultdict(Line), step, series)
    _add_summed(found, part, start, end)
    unsummed = unsummed_closes().values_list("trade_date", flat=True).first() or open_day
    if (since := max(start, min(unsummed, open_day))) <= end:
        _add_unsummed(found, part, start, since, end)
    return found


def _step_of(day: date, step: Step, start: date) -> date:
    firsts = {
        "day": day,
        "week": day - timedelta(days=day.weekday()),
        "month": day.replace(day=1),
        "year": day.replace(month=1, day=1),
    }
    return max(firsts[step], start)


def _add_summed(found: Report, part: Part, start: date, end: date) -> None:
    totals = DayTotal.objects.filter(day__range=(start, end))
    for scope, key, *sums in totals.values_list("scope", "key").annotate(*(Sum(name) for name in NAMES)):
        found.parts[Part(scope, key)].figures = Figures(*sums)
    for day, *figures in totals.filter(**part._asdict()).values_list("day", *NAMES):
        found.series[_step_of(day, found.step, start)].figures += Figures(*figures)

    counts = ActiveCount.objects.filter(day__range=(start, end))
    firsts = counts.filter(previous__lt=start).values_list("scope", "key")
    for scope, key, customers in firsts.annotate(Sum("customers")):
        found.parts[Part(scope, key)].active_customers = customers
    own = counts.filter(**part._asdict())
    steps = own.annotate(step=Greatest(Trunc("day", found.step), Value(start), output_field=DateField()))
    by_day = steps.filter(previous__lt=F("step")).values_list("day").annotate(Sum("customers"))
    for day, customers in by_day:
        found.series[_step_of(day, found.step, start)].active_customers += customers


def _add_unsummed(found: Report, part: Part, start: date, since: date, end: date) -> None:
    """Today, and any day whose close is under way or has only just finished."""
    sums, summed = Sums(since, end), set(summed_days().filter(day__gte=since))
    for (day, of), figures in sums.figures.items():
        if day not in summed:
            found.parts[of].figures += figures
            if of == part:
                found.series[_step_of(day, found.step, start)].figures += figures
    for (day, of, previous), customers in sums.active.items():
        if day not in summed:
            step = _step_of(day, found.step, start)
            found.parts[of].active_customers += customers * (previous < start)
            found.series[step].active_customers += customers * (of == part and previous < step)


def customers_in(*, introducer_id: int, month: date) -> QuerySet[Any, Any]:
    """What each of an introducer's customers traded in a month, the largest net fees first."""
    ever = Introduction.objects.filter(introducer=introducer_id).values("account")
    posted = Fill.objects.filter(account__in=ever, posted_on__gte=month, posted_on__lt=next_month(month))
    fills = with_introductions(posted).filter(introduction__introducer=introducer_id)
    by_account: QuerySet[Any, Any] = fills.values(
        "account", number=F("account__number"), name=F("account__customer__name")
    )
    summed: QuerySet[Any, Any] = by_account.annotate(lots=LOTS, net_fees=Sum(F("fee") - F("exchange_fee")))
    return summed.order_by("-net_fees", "number")
