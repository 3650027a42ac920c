"""Open, high, low, close and volume, and how those of short spans add up to long ones."""

from collections.abc import Iterable
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import NamedTuple

from accounts.core.days import VIETNAM

MINUTE, HOUR, DAY = 1, 60, 1440
WEEK, MONTH = 7 * DAY, 31 * DAY
"""`MONTH` is the length of the longest, and stands for the calendar month."""
_A_MONDAY = datetime(2020, 1, 6, tzinfo=VIETNAM)


class Candle(NamedTuple):
    open: Decimal
    high: Decimal
    low: Decimal
    close: Decimal
    volume: int

    def then(self, later: "Candle") -> "Candle":
        high, low = max(self.high, later.high), min(self.low, later.low)
        return Candle(self.open, high, low, later.close, self.volume + later.volume)


class Slot(NamedTuple):
    symbol: str
    minutes: int
    start: datetime


def start_of(moment: datetime, minutes: int) -> datetime:
    if minutes == MONTH:
        return start_of(moment, DAY).astimezone(VIETNAM).replace(day=1)
    return moment - (moment - _A_MONDAY) % timedelta(minutes=minutes)


def slots(symbol: str, moment: datetime, trade_date: date) -> list[Slot]:
    """The minute, the hour and the day to which a trade belongs."""
    return [
        Slot(symbol, MINUTE, start_of(moment, MINUTE)),
        Slot(symbol, HOUR, start_of(moment, HOUR)),
        Slot(symbol, DAY, datetime.combine(trade_date, time(), VIETNAM)),
    ]


def gather(candles: Iterable[tuple[Slot, Candle]]) -> dict[Slot, Candle]:
    """One candle a slot, from any number in the order of time."""
    found: dict[Slot, Candle] = {}
    for slot, candle in candles:
        found[slot] = found[slot].then(candle) if slot in found else candle
    return found
