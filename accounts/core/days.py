"""The member's days. Its books turn at 06:00 in Vietnam, when every venue has ended its trade date."""

from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

VIETNAM = ZoneInfo("Asia/Ho_Chi_Minh")
_TURN = timedelta(hours=6)
_SATURDAY = 5


def book_date(at: datetime) -> date:
    """The trade date on whose statement a movement of money at this time stands."""
    day = (at.astimezone(VIETNAM) - _TURN).date()
    return next_weekday(day) if is_weekend(at) else day


def is_weekend(at: datetime) -> bool:
    return (at.astimezone(VIETNAM) - _TURN).weekday() >= _SATURDAY


def next_weekday(day: date) -> date:
    day += timedelta(days=1)
    while day.weekday() >= _SATURDAY:
        day += timedelta(days=1)
    return day
