"""Business days of the venues, and Vietnam's working days."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from functools import cache
from itertools import count

import holidays
from dateutil.easter import easter
from dateutil.relativedelta import MO, TH, relativedelta

DAY = timedelta(days=1)
_SATURDAY, _SUNDAY = 5, 6
_EXCHANGES = {"UK": "XLON", "Japan": "XJPX", "Singapore": "XSES", "Malaysia": "XKLS"}


@dataclass(frozen=True, eq=False)
class Calendar:
    name: str
    overrides: Mapping[date, bool] = field(default_factory=dict)
    """Days that staff have declared a holiday, or not one."""

    def is_business_day(self, day: date) -> bool:
        is_weekend = day.weekday() >= _SATURDAY and day not in _make_up_days(self.name, day.year)
        usual = is_weekend or day in _holidays(self.name, day.year)
        return not self.overrides.get(day, usual)

    def back(self, day: date, count: int = 1) -> date:
        """The `count`th business day before `day`."""
        for _ in range(count):
            day = self.roll(day - DAY)
        return day

    def roll(self, day: date) -> date:
        """`day` if it is a business day, or else the one before."""
        while not self.is_business_day(day):
            day -= DAY
        return day

    def after(self, day: date) -> date:
        return next(later for n in count(1) if self.is_business_day(later := day + n * DAY))

    def nearest_in_month(self, day: date) -> date:
        """Of two business days equally near, the later."""
        around = (day + sign * n * DAY for n in count() for sign in (1, -1))
        return next(each for each in around if each.month == day.month and self.is_business_day(each))


WEEKDAYS = Calendar("weekdays")
NAMES = ("US", *_EXCHANGES, "Vietnam")


@cache
def _holidays(calendar: str, year: int) -> frozenset[date]:
    match calendar:
        case "weekdays":
            return frozenset()
        case "US":
            return _united_states(year)
        case "Vietnam":
            return frozenset(holidays.country_holidays("VN", years=year))
    return frozenset(holidays.financial_holidays(_EXCHANGES[calendar], years=year))


@cache
def _make_up_days(calendar: str, year: int) -> frozenset[date]:
    """Weekend days that Vietnam works in exchange for a day off, which may fall in the next year."""
    if calendar != "Vietnam":
        return frozenset()
    return frozenset(holidays.country_holidays("VN", years=[year, year + 1]).weekend_workdays)


def _united_states(year: int) -> frozenset[date]:
    """Our own list: the `holidays` library's CME and ICE calendars include days on which contracts expire."""

    def observed(month: int, day: int) -> date:
        holiday = date(year, month, day)
        return holiday + {_SATURDAY: -DAY, _SUNDAY: DAY}.get(holiday.weekday(), timedelta())

    return frozenset(
        [
            # Moved back from a Saturday, it would fall in the year before, so it is a holiday in neither.
            observed(1, 1),
            date(year, 1, 1) + relativedelta(weekday=MO(3)),
            date(year, 2, 1) + relativedelta(weekday=MO(3)),
            easter(year) - 2 * DAY,
            date(year, 5, 31) + relativedelta(weekday=MO(-1)),
            *([observed(6, 19)] if year >= 2022 else []),
            observed(7, 4),
            date(year, 9, 1) + relativedelta(weekday=MO(1)),
            date(year, 11, 1) + relativedelta(weekday=TH(4)),
            observed(12, 25),
        ]
    )
