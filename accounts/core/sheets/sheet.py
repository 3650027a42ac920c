"""A table whose cells are asked for by meaning."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from datetime import date, datetime, time
from decimal import Decimal
from functools import cache

from django.utils.translation import gettext_lazy as _

from accounts.core.days import VIETNAM
from accounts.core.money import MAX_VND
from accounts.core.refusals import Reason, Refusal
from accounts.core.sheets import dates, numerals, reasons
from accounts.core.sheets.grid import Cell, Line, shown
from accounts.core.sheets.headers import Column

OTHER_UNIT = Reason("other_unit", _("Line {line}, column “{column}”: “{value}” is not in {unit}."))

_QUOTED = 60
_NEAR = 4
"""The two readings of "1.073" are a thousand times apart, so only one can be within this factor."""
_CLOCK = re.compile(
    r"(?<![0-9])([0-9]{1,2}):([0-9]{2})(?::[0-9]{2}(?:\.[0-9]+)?)? ?(am|pm|sa|ch)?", re.IGNORECASE
)


class Sheet:
    def __init__(self, columns: Mapping[str, Column], above: Sequence[Line], lines: Sequence[Line]) -> None:
        self.layout = dict(columns)
        self.columns = frozenset(columns)
        self.above = [Row(self, line) for line in above]
        """The rows over the header. Those under the table, such as totals, end `rows`."""
        self.rows = [Row(self, line) for line in lines]
        self.overflows: dict[int, Refusal] = {}
        """By line, the rows with more cells than the header, if the reader was asked to keep them."""
        self.chosen_mark = ""
        """The decimal mark that staff have named, for numbers that nothing else settles."""
        self.marks = cache(self._marks)
        self.is_month_first = cache(self._is_month_first)

    def decimal_marks(self, meaning: str) -> set[str]:
        """What the column's own numbers show the mark to be, or else the other columns'."""
        return self.marks(meaning) or {mark for other in self.columns for mark in self.marks(other)}

    def _marks(self, meaning: str) -> set[str]:
        cells = [row.cell(meaning) for row in self.rows]
        found = [numerals.readings(cell) for cell in cells if cell and isinstance(cell, str)]
        if 2 * sum(map(bool, found)) < len(found):
            return set()  # A column of words proves nothing by the odd number in it.
        return {mark for readings in found if len(readings) == 1 for mark in readings}

    def _is_month_first(self, meaning: str) -> bool:
        return dates.is_month_first(row.cell(meaning) for row in self.rows)


class Row:
    """Each reader gives None for an empty cell, and refuses what it cannot read."""

    def __init__(self, sheet: Sheet, line: Line) -> None:
        self._sheet = sheet
        self._line = line
        self.line = line.number

    @property
    def texts(self) -> list[str]:
        """Every cell from left to right, for rows that do not follow the header."""
        return [shown(cell) for cell in self._line.cells]

    def cell(self, meaning: str) -> Cell:
        column = self._sheet.layout.get(meaning)
        if column is None:
            return ""
        cell = self._line.at(column.place)
        if column.parts > 1 and isinstance(cell, str) and cell.count("\n") + 1 == column.parts:
            return cell.split("\n")[column.part]
        return cell

    def text(self, meaning: str) -> str:
        return shown(self.cell(meaning))

    def number(self, meaning: str, *, near: Decimal | None = None, unit: str = "") -> Decimal | None:
        """An ambiguous number is settled by the figure `near` it, or else by the file's other numbers.

        With `unit`, a currency's code or "%", the cell may name that unit and no other.
        """
        cell = self.cell(meaning)
        if cell == "":
            return None
        if unit and isinstance(cell, str):
            cell, named = numerals.split_unit(cell)
            if named not in ("", unit):
                raise self.refusal(OTHER_UNIT, meaning, unit=unit)
        readings = _readings(cell)
        if not readings:
            raise self.refusal(reasons.UNREADABLE_NUMBER, meaning)
        values = set(readings.values())
        if len(values) > 1 and near:
            values = {each for each in values if abs(near) / _NEAR <= abs(each) <= abs(near) * _NEAR}
        if len(values) == 1:
            return values.pop()
        marks = self._sheet.decimal_marks(meaning)
        if mark := next(iter(marks)) if len(marks) == 1 else self._sheet.chosen_mark:
            return readings[mark]
        raise self.refusal(reasons.AMBIGUOUS_NUMBER, meaning)

    def dong(self, meaning: str) -> int | None:
        """The dong has no fractions, so "125.000" is grouped, unless the column uses that mark for them."""
        cell = self.cell(meaning)
        if cell == "":
            return None
        amount = dong_in(cell)
        if amount is None:
            raise self.refusal(reasons.UNREADABLE_AMOUNT, meaning)
        if any(
            value != amount and mark in self._sheet.marks(meaning) for mark, value in _readings(cell).items()
        ):
            raise self.refusal(reasons.AMBIGUOUS_NUMBER, meaning)
        return amount

    def day(self, meaning: str) -> date | None:
        if self.cell(meaning) == "":
            return None
        day = dates.read_day(self.cell(meaning), month_first=self._sheet.is_month_first(meaning))
        if day is None:
            raise self.refusal(reasons.UNREADABLE_DATE, meaning)
        return day

    def time_of_day(self, meaning: str) -> time | None:
        """The time of day in Vietnam, if the cell has one. A date cell at midnight has none."""
        text = self.text(meaning)
        with suppress(ValueError, OverflowError):
            if (moment := datetime.fromisoformat(text)).tzinfo:
                return moment.astimezone(VIETNAM).time()
        if not (found := _CLOCK.search(text)):
            return None
        hour, minute = int(found[1]), int(found[2])
        if found[3] and hour <= 12:
            hour = hour % 12 + 12 * (found[3].lower() in ("pm", "ch"))
        if hour > 23 or minute > 59:
            raise self.refusal(reasons.UNREADABLE_DATE, meaning)
        return time(hour, minute)

    def refusal(self, reason: Reason, meaning: str, **more: object) -> Refusal:
        """For a reason whose text names the `line`, the `column` and the `value`."""
        column = self._sheet.layout[meaning].title
        return reason(line=self.line, column=column, value=quoted(self.text(meaning)), **more)


def quoted(text: str) -> str:
    """On one line, and short enough for a message."""
    text = " ".join(text.split())
    return text if len(text) <= _QUOTED else f"{text[:_QUOTED]}…"


def dong_in(cell: Cell) -> int | None:
    """The whole amount that a cell or a text spells, if it spells one."""
    amount = max(_readings(cell).values(), key=abs, default=None)
    if amount is None or abs(amount) > MAX_VND or amount != int(amount):
        return None
    return int(amount)


def _readings(cell: Cell) -> dict[str, Decimal]:
    return {".": cell} if isinstance(cell, Decimal) else numerals.readings(shown(cell))
