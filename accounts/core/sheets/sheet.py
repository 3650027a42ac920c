"""A table whose cells are asked for by meaning."""

from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from functools import cache

from accounts.core.money import MAX_VND
from accounts.core.refusals import Reason, Refusal
from accounts.core.sheets import dates, numerals, reasons
from accounts.core.sheets.grid import Cell, Line, shown
from accounts.core.sheets.headers import Column

_QUOTED = 60


class Sheet:
    def __init__(self, columns: Mapping[str, Column], above: Sequence[Line], lines: Sequence[Line]) -> None:
        self.layout = columns
        self.columns = frozenset(columns)
        self.above = [Row(self, line) for line in above]
        """The rows over the header. Those under the table, such as totals, end `rows`."""
        self.rows = [Row(self, line) for line in lines]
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

    def number(self, meaning: str) -> Decimal | None:
        if self.cell(meaning) == "":
            return None
        readings = _readings(self.cell(meaning))
        if not readings:
            raise self.refusal(reasons.UNREADABLE_NUMBER, meaning)
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        marks = self._sheet.decimal_marks(meaning)
        if len(marks) != 1:
            raise self.refusal(reasons.AMBIGUOUS_NUMBER, meaning)
        return readings[next(iter(marks))]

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

    def refusal(self, reason: Reason, meaning: str) -> Refusal:
        """For a reason whose text names the `line`, the `column` and the `value`."""
        text = " ".join(self.text(meaning).split())
        value = text if len(text) <= _QUOTED else f"{text[:_QUOTED]}…"
        return reason(line=self.line, column=self._sheet.layout[meaning].title, value=value)


def dong_in(cell: Cell) -> int | None:
    """The whole amount that a cell or a text spells, if it spells one."""
    amount = max(_readings(cell).values(), key=abs, default=None)
    if amount is None or abs(amount) > MAX_VND or amount != int(amount):
        return None
    return int(amount)


def _readings(cell: Cell) -> dict[str, Decimal]:
    return {".": cell} if isinstance(cell, Decimal) else numerals.readings(shown(cell))
