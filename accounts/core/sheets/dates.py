"""Dates written as text. The day comes first, as in Vietnam, unless the column proves otherwise."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, timedelta
from decimal import Decimal

from accounts.core.days import VIETNAM
from accounts.core.sheets.grid import Cell, shown

_MONTHS = [
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
]
_CLOCK = r"[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:\.[0-9]+)?)?(?: ?(?:am|pm|sa|ch))?"
_TIME = re.compile(rf"^{_CLOCK},? |(?:,? | - |t){_CLOCK}$")
_NUMERIC = re.compile(r"(?P<day>[0-9]{1,2})([-/. ])(?P<month>[0-9]{1,2})\2(?P<year>[0-9]{4}|[0-9]{2})")
_SPELLINGS = [
    _NUMERIC,
    re.compile(r"(?P<year>[0-9]{4})([-/.])(?P<month>[0-9]{1,2})\2(?P<day>[0-9]{1,2})"),
    re.compile(r"(?P<year>(?:19|20)[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})"),
    re.compile(r"(?P<day>[0-9]{1,2})[-/ ]?(?P<month>[a-z]{3,9})[-/ ,]*(?P<year>[0-9]{4}|[0-9]{2})"),
    re.compile(r"(?P<month>[a-z]{3,9})\.? (?P<day>[0-9]{1,2}),? (?P<year>[0-9]{4})"),
    re.compile(r"(?:ngày )?(?P<day>[0-9]{1,2}) tháng (?P<month>[0-9]{1,2}),? (?:năm )?(?P<year>[0-9]{4})"),
]
_LEADING = re.compile(
    rf"(?P<day>[0-9]{{1,4}}[-/.][0-9]{{1,2}}[-/.][0-9]{{1,4}}(?>(?: {_CLOCK})?)) (?:[-/] )?(?P<rest>.+)",
    re.IGNORECASE,
)
_EXCEL_EPOCH = date(1899, 12, 30)
_SERIALS = range(10_000, 73_000)
"""Day numbers of 1927 to 2099: a date cell that has lost its format."""


def read_day(cell: Cell, *, month_first: bool) -> date | None:
    """None if it is not a date."""
    if isinstance(cell, datetime):
        return cell.date()
    text = shown(cell)
    if re.fullmatch(r"[0-9]{5}(\.[0-9]+)?", text) and int(Decimal(text)) in _SERIALS:
        return _EXCEL_EPOCH + timedelta(days=int(Decimal(text)))
    with suppress(ValueError, OverflowError):
        if (moment := datetime.fromisoformat(text)).tzinfo:
            return moment.astimezone(VIETNAM).date()
    for spelling in _SPELLINGS:
        if found := spelling.fullmatch(_bare(text)):
            day, month = found["day"], found["month"]
            if month_first and spelling is _NUMERIC:
                day, month = month, day
            return _date(found["year"], month, day)
    return None


def is_month_first(cells: Iterable[Cell]) -> bool:
    """Only if some date cannot be read day first, and none has to be."""
    found = [match for cell in cells if (match := _NUMERIC.fullmatch(_bare(shown(cell))))]
    return any(int(one["month"]) > 12 for one in found) and all(int(one["day"]) <= 12 for one in found)


def split_day(text: str) -> tuple[str, str] | None:
    """The date that opens a text, with its time if it has one, and what follows it."""
    found = _LEADING.fullmatch(text)
    return (found["day"], found["rest"]) if found and read_day(text, month_first=False) is None else None


def _bare(text: str) -> str:
    return _TIME.sub("", text[:80].partition("\n")[0].removeprefix("'").lower())


def _date(year: str, month: str, day: str) -> date | None:
    named = next((number for number, name in enumerate(_MONTHS, 1) if name.startswith(month)), None)
    century = 0 if len(year) == 4 else 2000 if int(year) < 50 else 1900
    try:
        found = date(century + int(year), named or int(month), int(day))
    except ValueError:
        return None
    return found if 1900 <= found.year < 2200 else None
