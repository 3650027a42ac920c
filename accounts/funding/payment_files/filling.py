"""Writing payments into a bank's template, and keeping the rest of it."""

import re
import zipfile
from collections.abc import Sequence
from copy import copy
from io import BytesIO
from typing import Any, NamedTuple

from django.conf import settings
from openpyxl import Workbook, load_workbook
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.worksheet import Worksheet

from accounts.core.sheets.reasons import FILE_UNPACKS_TOO_LARGE
from accounts.core.sheets.words import unaccented
from accounts.core.sheets.writing import NOT_IN_XML
from accounts.customers import banks
from accounts.funding.payment_files.layout import NOT_XLSX, Layout, read_layout
from accounts.funding.payment_files.vocabulary import Meaning

_MOST_UNPACKED_BYTES = 10 * 2**20
_MOST_SPANNED_CELLS = 100_000
_SPAN = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^<>]*?\bref\s*=\s*["']([^"']+)""")
_REFERENCE = re.compile(r"(?<![\w!:$])(\$?[A-Z]{1,3}\$?)([0-9]+)(?:(:\$?[A-Z]{1,3}\$?)([0-9]+))?(?![\w(])")
_FEWEST_LISTED_BANKS = 5


class Payment(NamedTuple):
    payee: str
    account: str
    bank: str
    amount: int
    memo: str


def fill(template: bytes, payments: Sequence[Payment]) -> bytes:
    layout, book = read_layout(template), _open(template)
    sheet = book[layout.sheet]
    first_row = _under_merged_headings(sheet, layout)
    rows = range(first_row, first_row + len(payments))
    for row in layout.samples:
        _empty(sheet, layout, row)
    added = max(rows.stop - layout.footer, 0) if layout.footer else 0
    if layout.footer and added:
        _insert_rows(sheet, at=layout.footer, count=added)
    _unmerge(sheet, layout, rows)
    spellings = _bank_spellings(book, layout)
    for serial, (row, payment) in enumerate(zip(rows, payments, strict=True), 1):
        sheet.row_dimensions[row].hidden = False
        values = _values(payment, serial, spellings)
        for meaning, column in layout.columns.items():
            _write(sheet.cell(row, column), values[meaning], like=sheet.cell(first_row, column))
    if layout.total:
        _write_total(sheet.cell(layout.total + added, layout.columns[Meaning.AMOUNT]), payments)
    _extend_tables(sheet, rows)
    book.template = False
    file = BytesIO()
    book.save(file)
    return file.getvalue()


def _open(template: bytes) -> Workbook:
    """openpyxl makes an object for every cell of a merged or linked range, so those are counted first."""
    try:
        archive = zipfile.ZipFile(BytesIO(template))
        if sum(member.file_size for member in archive.infolist()) <= _MOST_UNPACKED_BYTES:
            spans = [
                CellRange(ref.decode())
                for name in archive.namelist()
                for ref in _SPAN.findall(archive.read(name))
            ]
            if sum(span.size["rows"] * span.size["columns"] for span in spans) <= _MOST_SPANNED_CELLS:
                return load_workbook(BytesIO(template), rich_text=True)
    except Exception as error:  # It raises many kinds, for ODS, XLSB and damaged files.
        raise NOT_XLSX() from error
    raise FILE_UNPACKS_TOO_LARGE()


def _values(payment: Payment, serial: int, spellings: dict[banks.Bank, str]) -> dict[Meaning, str | int]:
    """An unlisted bank goes as it was typed. An empty cell could mean an account at the member's own bank."""
    bank = banks.find(payment.bank)
    return {
        Meaning.SERIAL: serial,
        Meaning.NAME: " ".join(unaccented(payment.payee).upper().split()),
        Meaning.ACCOUNT: payment.account,
        Meaning.BANK: spellings.get(bank, bank.name) if bank else payment.bank,
        Meaning.BIN: bank.bin if bank else payment.bank,
        Meaning.AMOUNT: payment.amount,
        Meaning.MEMO: payment.memo,
        Meaning.CURRENCY: "VND",
        Meaning.SOURCE: settings.MEMBER_BANK_ACCOUNT,
    }


def _bank_spellings(book: Workbook, layout: Layout) -> dict[banks.Bank, str]:
    """Many templates list on another sheet the names of banks that they accept. This is that column."""
    lists: list[dict[banks.Bank, str]] = [{}]
    for sheet in book.worksheets:
        if sheet.title != layout.sheet:
            rows, columns = min(sheet.max_row, 300), min(sheet.max_column, 10)
            for column in sheet.iter_cols(max_row=rows, max_col=columns, values_only=True):
                names = [cell for cell in column if isinstance(cell, str) and not cell.isdecimal()]
                lists.append({bank: name for name in reversed(names) if (bank := banks.find(name[:200]))})
    longest = max(lists, key=len)
    return longest if len(longest) >= _FEWEST_LISTED_BANKS else {}


def _under_merged_headings(sheet: Worksheet, layout: Layout) -> int:
    column, row = layout.columns[Meaning.AMOUNT], layout.first_row
    over = [each for each in sheet.merged_cells.ranges if each.min_col <= column <= each.max_col]
    return max([row, *(each.max_row + 1 for each in over if each.min_row < row)])


def _empty(sheet: Worksheet, layout: Layout, row: int) -> None:
    for column in layout.headings:
        cell = sheet.cell(row, column)
        if cell.value is not None and (cell.data_type != "f" or column in layout.columns.values()):
            cell.value = None


def _unmerge(sheet: Worksheet, layout: Layout, rows: range) -> None:
    """Only the first cell of a merged range can hold a value, so ranges that hide a payment's are parted."""
    for span in list(sheet.merged_cells.ranges):
        first = span.min_col + (span.min_row == span.max_row)
        is_in_rows = span.min_row < rows.stop and span.max_row >= rows.start
        if is_in_rows and any(first <= column <= span.max_col for column in layout.columns.values()):
            sheet.unmerge_cells(span.coord)


def _insert_rows(sheet: Worksheet, *, at: int, count: int) -> None:
    """openpyxl moves only the cells. Merged ranges, heights and this sheet's formulas must follow them."""
    sheet.insert_rows(at, count)
    for span in [each for each in sheet.merged_cells.ranges if each.min_row >= at]:
        sheet.merged_cells.remove(span)  # They are kept in a set, by their place.
        span.shift(row_shift=count)
        sheet.merged_cells.add(span)
    for row in sorted((row for row in sheet.row_dimensions if row >= at), reverse=True):
        sheet.row_dimensions[row + count].height = sheet.row_dimensions[row].height
        sheet.row_dimensions[row].height = None

    def moved(found: re.Match[str]) -> str:
        start = f"{found[1]}{int(found[2]) + count * (int(found[2]) >= at)}"
        # A range that ended on the table's last row grows with the table.
        return f"{start}{found[3]}{int(found[4]) + count * (int(found[4]) >= at - 1)}" if found[3] else start

    for cells in sheet.iter_rows(
        max_row=min(sheet.max_row, at + count + 100), max_col=min(sheet.max_column, 50)
    ):
        for cell in cells:
            if cell.data_type == "f" and isinstance(cell.value, str):
                cell.value = _REFERENCE.sub(moved, cell.value)


def _extend_tables(sheet: Worksheet, rows: range) -> None:
    """A range that is formatted as a table must hold every payment, and its row of totals."""
    for table in sheet.tables.values():
        span = CellRange(table.ref)
        if span.min_row < rows.start <= span.max_row:
            span.expand(down=max(rows.stop - 1 + (table.totalsRowCount or 0) - span.max_row, 0))
            table.ref = span.coord


def _write(cell: Any, value: str | int, *, like: Any) -> None:
    """Text stays text, so an account number keeps its zeros and a name is never a formula."""
    if not cell.has_style:
        cell.font, cell.border, cell.alignment = copy(like.font), copy(like.border), copy(like.alignment)
        cell.number_format = like.number_format
    if isinstance(value, str):
        cell.value = NOT_IN_XML.sub("", value)
        cell.data_type, cell.number_format = "s", "@"
    else:
        cell.value = value
        if cell.number_format in ("General", "@"):  # General shows a large amount with an exponent.
            cell.number_format = "0"


def _write_total(cell: Any, payments: Sequence[Payment]) -> None:
    """As a number: a formula would have no result until someone opened and saved the file."""
    if cell.value is not None and (cell.data_type != "s" or re.match("[0-9]", str(cell.value))):
        _write(cell, sum(each.amount for each in payments), like=cell)
