"""The member's trade dates. A new one starts at 06:00 in Vietnam, when every venue has ended the last."""

from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

VIETNAM = ZoneInfo("Asia/Ho_Chi_Minh")
DAY_START = timedelta(hours=6)
_SATURDAY = 5


def book_date(at: datetime) -> date:
    """The trade date on which a movement of money at this time is booked."""
    day = (at.astimezone(VIETNAM) - DAY_START).date()
    return next_weekday(day) if is_weekend(at) else day


def is_weekend(at: datetime) -> bool:
    return (at.astimezone(VIETNAM) - DAY_START).weekday() >= _SATURDAY


def day_end(day: date) -> datetime:
    """When the trade date ends, and its day close can begin."""
    return datetime.combine(day + timedelta(days=1), time(), VIETNAM) + DAY_START


def previous_weekday(day: date) -> date:
    day -= timedelta(days=1)
    while day.weekday() >= _SATURDAY:
        day -= timedelta(days=1)
    return day


def next_weekday(day: date) -> date:
    day += timedelta(days=1)
    while day.weekday() >= _SATURDAY:
        day += timedelta(days=1)
    return day


def next_month(day: date) -> date:
    """Its first day."""
    return (day.replace(day=28) + timedelta(days=4)).replace(day=1)
