"""First-notice and last-trading dates, from a few steps that compose."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date

from dateutil.relativedelta import FR, relativedelta

from trading.markets.schedule.calendars import DAY, WEEKDAYS, Calendar

_STEPS: dict[str, Callable[[Calendar, date, int], date]] = {
    "month": lambda _, day, n: day + relativedelta(months=n),  # n months later
    "day": lambda _, day, n: day.replace(day=n),  # the nth of that month
    "end": lambda _, day, n: day + relativedelta(day=31),  # its last day
    "roll": lambda calendar, day, n: calendar.roll(day),  # that day, or the business day before
    "back": Calendar.back,  # n business days before
    "weekdays": lambda _, day, n: WEEKDAYS.back(day, n),  # n weekdays before, holidays not skipped
    "days": lambda _, day, n: day - n * DAY,  # n days before
    "friday": lambda _, day, n: day + relativedelta(weekday=FR(-1)),  # that day, or the Friday before
}


def counted_back(months: int | None, day: int | None, business_days: int | None) -> list[str]:
    """The steps to a date that is counted back from a day of a month, or else from its last business day."""
    start = [f"day {day}"] if day else ["end", "roll"]
    return [f"month {-(months or 0)}", *start, f"back {business_days}" if business_days else "roll"]


@dataclass(frozen=True, kw_only=True)
class DateRules:
    calendar: Calendar
    first_notice: Sequence[str]
    """It may start with the step `last_trading`, which goes to that date."""
    last_trading: Sequence[str]
    last_trading_in: Mapping[str, Sequence[str]] = field(default_factory=dict)
    name: str = ""
    """Of a shipped rule."""

    def dates(self, year: int, month: int, published: Mapping[str, date]) -> tuple[date, date]:
        """The first-notice and last-trading dates. A `published` date overrides the computed one."""
        first = date(year, month, 1)
        steps = self.last_trading_in.get(str(month), self.last_trading)
        last_trading = published.get("last_trading") or self._walk(first, steps)
        if self.first_notice[0] == "last_trading":
            first_notice = self._walk(last_trading, self.first_notice[1:])
        else:
            first_notice = self._walk(first, self.first_notice)
        return published.get("first_notice", first_notice), last_trading

    def _walk(self, day: date, steps: Sequence[str]) -> date:
        for step in steps:
            name, _, number = step.partition(" ")
            day = _STEPS[name](self.calendar, day, int(number or 0))
        return day
