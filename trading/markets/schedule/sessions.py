"""When a venue trades, and to which trade date each moment belongs."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from functools import lru_cache
from itertools import count, pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from trading.markets.schedule.calendars import DAY, WEEKDAYS, Calendar

_WRITTEN = re.compile(r"(?:(eve|previous|yesterday) )?([0-9]{2}:[0-9]{2})-([0-9]{2}:[0-9]{2})")


class Session(NamedTuple):
    trade_date: date
    opens: datetime
    closes: datetime


class Change(NamedTuple):
    """Different trading hours for a range of trade dates, which may have no end."""

    first: date
    last: date | None
    sessions: Sequence[str]


@dataclass(frozen=True, eq=False)
class Hours:
    """Sessions are written as in data/hours.toml."""

    calendar: Calendar
    zone: str
    sessions: Sequence[str]
    changes: Sequence[Change] = ()
    """Of those that cover a date, the last applies."""

    def session(self, at: datetime) -> Session:
        """The session that holds `at`, or else the next."""
        return _session(self, int(at.timestamp()) // 60)

    def opened_before(self, at: datetime) -> Iterator[Session]:
        """The sessions that opened before this time, latest first."""
        latest = self.session(at).trade_date
        return (s for n in count() for s in sessions_of(self, latest - n * DAY)[::-1] if s.opens <= at)

    def written(self, day: date) -> Sequence[str]:
        changed = (each.sessions for each in self.changes[::-1] if each.first <= day <= (each.last or day))
        return next(changed, self.sessions)


@lru_cache(maxsize=1024)
def _session(hours: Hours, minute: int) -> Session:
    """Sessions begin and end on the minute."""
    at = datetime.fromtimestamp(minute * 60, UTC)
    days = (sessions_of(hours, at.date() + n * DAY) for n in count(-1))
    return next(each for day in days for each in day if at < each.closes)


@lru_cache(maxsize=4096)
def sessions_of(hours: Hours, trade_date: date) -> Sequence[Session]:
    """A trade date's sessions. A holiday has none, even where the venue holds a short one."""
    if not hours.calendar.is_business_day(trade_date):
        return ()
    previous, zone = hours.calendar.back(trade_date), ZoneInfo(hours.zone)
    opening_day = {None: trade_date, "eve": trade_date - DAY, "previous": previous, "yesterday": previous}
    found = []
    for written in hours.written(trade_date):
        if not (match := _WRITTEN.fullmatch(written)):
            raise ValueError(written)
        if match[1] == "yesterday" and previous != trade_date - DAY:
            continue
        day, opens, closes = opening_day[match[1]], time.fromisoformat(match[2]), time.fromisoformat(match[3])
        ends = datetime.combine(day + DAY if closes < opens else day, closes, zone)
        found.append(
            Session(trade_date, datetime.combine(day, opens, zone).astimezone(UTC), ends.astimezone(UTC))
        )
    return found


def split(text: str) -> list[str]:
    return [" ".join(part.replace("–", "-").split()) for part in text.split(",")]


def are_in_order(sessions: Sequence[str]) -> bool:
    """Whether the sessions can be parsed, and follow one another from one trade date into the next."""
    hours, monday = Hours(WEEKDAYS, "UTC", sessions), date(2024, 1, 1)
    try:
        days = [sessions_of(hours, monday + n * DAY) for n in range(3)]
    except ValueError:
        return False
    edges = [edge for day in days for each in day for edge in (each.opens, each.closes)]
    return all(days) and all(a < b for a, b in pairwise(edges))
