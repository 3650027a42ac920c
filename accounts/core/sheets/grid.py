"""What every format is read into."""

from collections.abc import Iterable, Sequence
from datetime import datetime, time
from decimal import Decimal
from typing import NamedTuple

from accounts.core.money import spell
from accounts.core.sheets.limits import HEADER_WITHIN, MAX_COLUMNS, MAX_ROWS
from accounts.core.sheets.reasons import TOO_MANY_ROWS
from accounts.core.sheets.words import tidy

Cell = str | Decimal | datetime


class Line(NamedTuple):
    number: int
    cells: Sequence[Cell]

    def at(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else ""


def gather(rows: Iterable[tuple[int, Sequence[Cell]]]) -> list[Line]:
    """The rows that hold something. It stops reading as soon as a limit is passed."""
    lines = []
    for number, row in rows:
        if any(cell != "" for cell in row[MAX_COLUMNS:]):
            raise too_many_rows()
        cells = [tidy(cell) if cell and isinstance(cell, str) else cell for cell in row[:MAX_COLUMNS]]
        if any(cell != "" for cell in cells):
            lines.append(Line(number, cells))
        if len(lines) > MAX_ROWS + HEADER_WITHIN or number > 10 * MAX_ROWS:
            raise too_many_rows()
    return lines


def too_many_rows() -> Exception:
    return TOO_MANY_ROWS(rows=MAX_ROWS, columns=MAX_COLUMNS)


def shown(cell: Cell) -> str:
    if isinstance(cell, datetime):
        return cell.date().isoformat() if cell.time() == time.min else cell.isoformat(" ", "seconds")
    return spell(cell) if isinstance(cell, Decimal) else cell
