"""When a venue trades, and to which trade date each moment belongs."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from functools import lru_cache
from itertools import count
from typing import NamedTuple
from zoneinfo import ZoneInfo

from trading.markets.calendars import DAY, back, is_business_day


class Session(NamedTuple):
    trade_date: date
    opens: datetime
    closes: datetime


@dataclass(frozen=True)
class Hours:
    """Sessions are written as in data/hours.toml."""

    calendar: str
    zone: str
    sessions: tuple[str, ...]

    def session(self, at: datetime) -> Session:
        """The session that holds `at`, or else the next."""
        first = at.astimezone(UTC).date() - DAY
        return next(each for n in count() for each in sessions_of(self, first + n * DAY) if at < each.closes)


@lru_cache(maxsize=4096)
def sessions_of(hours: Hours, trade_date: date) -> Sequence[Session]:
    """None on a holiday: the short sessions that some venues hold then are not traded."""
    if not is_business_day(hours.calendar, trade_date):
        return ()
    previous, zone = back(hours.calendar, trade_date), ZoneInfo(hours.zone)
    opening_day = {"": trade_date, "eve": trade_date - DAY, "previous": previous, "yesterday": previous}
    found = []
    for written in hours.sessions:
        when, _, span = written.rpartition(" ")
        if when == "yesterday" and previous != trade_date - DAY:
            continue
        day, (opens, closes) = opening_day[when], map(time.fromisoformat, span.split("-"))
        ends = datetime.combine(day + DAY if closes < opens else day, closes, zone)
        found.append(
            Session(trade_date, datetime.combine(day, opens, zone).astimezone(UTC), ends.astimezone(UTC))
        )
    return found
