"""Business days of the venues, and Vietnam's working days."""

from datetime import date, timedelta
from functools import cache

import holidays
from dateutil.easter import easter
from dateutil.relativedelta import MO, TH, relativedelta

DAY = timedelta(days=1)
_SATURDAY, _SUNDAY = 5, 6
_EXCHANGES = {"UK": "XLON", "Japan": "XJPX", "Singapore": "XSES", "Malaysia": "XKLS"}


def is_business_day(calendar: str, day: date) -> bool:
    """The calendar "weekdays" has no holidays."""
    return day.weekday() < _SATURDAY and day not in _holidays(calendar, day.year)


def back(calendar: str, day: date, count: int = 1) -> date:
    """The `count`th business day before `day`."""
    for _ in range(count):
        day = roll(calendar, day - DAY)
    return day


def roll(calendar: str, day: date) -> date:
    """`day` if it is a business day, or else the one before."""
    while not is_business_day(calendar, day):
        day -= DAY
    return day


def next_working_day(day: date) -> date:
    day += DAY
    while not is_business_day("Vietnam", day):
        day += DAY
    return day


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


def _united_states(year: int) -> frozenset[date]:
    """Our own list: the library's CME and ICE calendars count days on which contracts do expire."""

    def observed(month: int, day: int) -> date:
        holiday = date(year, month, day)
        return holiday + {_SATURDAY: -DAY, _SUNDAY: DAY}.get(holiday.weekday(), timedelta())

    return frozenset(
        [
            observed(1, 1),  # Moved from a Saturday it leaves this year, and so counts in neither.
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
