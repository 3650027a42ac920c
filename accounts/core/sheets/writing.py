"""Writing XLSX. Text stays text, whatever it starts with, and numbers stay exact."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

from accounts.core.days import VIETNAM

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Rows = Iterable[Sequence[object]]

_WIDEST = 30
_BOLD = Font(bold=True)
NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
"""One of these in any cell would make the whole file unreadable."""


def write(sheets: Mapping[str, Rows]) -> bytes:
    """Each sheet's first row is its header."""
    book = Workbook(write_only=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title[:31])
        sheet.freeze_panes = "A2"
        for number in range(1, _WIDEST):
            sheet.column_dimensions[get_column_letter(number)].width = 20
        for number, row in enumerate(rows):
            sheet.append([_cell(sheet, value, bold=not number) for value in row])
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _cell(sheet: Any, value: object, *, bold: bool) -> Any:
    cell = WriteOnlyCell(sheet)
    match value:
        case None:
            pass
        case datetime():
            cell.value = value.astimezone(VIETNAM).replace(tzinfo=None, microsecond=0)
        case int():
            cell.value, cell.number_format = value, "#,##0"
        case Decimal() | date():
            cell.value = value
        case _:
            cell.value = NOT_IN_XML.sub("", str(value))
            cell.data_type = "s"
    if bold:
        cell.font = _BOLD
    return cell
