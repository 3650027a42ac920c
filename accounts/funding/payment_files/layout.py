"""Finding the table of payments in a bank's template."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason
from accounts.core.sheets import is_total, reasons, workbooks
from accounts.core.sheets.grid import Line, shown
from accounts.core.sheets.headers import Header, Vocabulary
from accounts.core.sheets.numerals import readings
from accounts.funding.payment_files.vocabulary import HEADINGS, Meaning

MAX_BYTES = 2**20

NOT_XLSX = Reason(
    "template_not_xlsx",
    _("The template must be an XLSX workbook of at most 1 MB, with no password. Save it as one."),
)

_REQUIRED = (Meaning.NAME, Meaning.ACCOUNT, Meaning.AMOUNT, Meaning.BANK)
_OF_A_PAYMENT = (*_REQUIRED, Meaning.BIN, Meaning.MEMO)


@dataclass(frozen=True)
class Layout:
    """Rows and columns count from 1, as in the workbook."""

    sheet: str
    headings: dict[int, str]
    columns: dict[Meaning, int]
    first_row: int
    samples: list[int]
    """Rows that already hold a payment. They are emptied, or the bank would pay them too."""
    footer: int | None
    """The first row under the table that holds a total or a note."""
    total: int | None


def read_layout(data: bytes) -> Layout:
    if len(data) > MAX_BYTES or not data.startswith(b"PK"):
        raise NOT_XLSX()
    sheet, header, lines = _table(workbooks.sheets(data))
    places, titles = _places(header), lines[header.first : header.after]
    below, first_row = lines[header.after :], titles[-1].number + 1
    while below and below[0].number == first_row and _is_guide(below[0], places):
        below, first_row = below[1:], first_row + 1
    samples = [line.number for line in below if _is_payment(line, places)]
    notes = [line for line in below if not _is_payment(line, places) and _has_note(line, places)]
    headings = {
        place + 1: " ".join(" ".join(shown(line.at(place)) for line in titles).split())
        for place in range(max(len(line.cells) for line in titles))
    }
    return Layout(
        sheet=sheet,
        headings={column: text for column, text in headings.items() if text},
        columns={meaning: place + 1 for meaning, place in places.items()},
        first_row=first_row,
        samples=samples,
        footer=notes[0].number if notes else None,
        total=next((line.number for line in notes if _is_total(line, places)), None),
    )


@cache
def _vocabulary() -> Vocabulary:
    return Vocabulary(HEADINGS)


def _table(sheets: Mapping[str, list[Line]]) -> tuple[str, Header, list[Line]]:
    headers = {name: _vocabulary().find(lines, _REQUIRED) for name, lines in sheets.items() if lines}
    if not headers:
        raise reasons.EMPTY_FILE()
    best, *others = sorted(headers, key=lambda name: len(_missing(headers[name])))
    header = headers[best]
    if missing := _missing(header):
        raise reasons.MISSING_COLUMNS(columns=", ".join(f"“{HEADINGS[each][0]}”" for each in missing))
    if others and not _missing(headers[others[0]]):
        raise reasons.SEVERAL_TABLES(first=best, second=others[0])
    if header.repeated:
        raise reasons.REPEATED_COLUMN(line=sheets[best][header.first].number, column=header.repeated)
    return best, header, sheets[best]


def _places(header: Header) -> dict[Meaning, int]:
    """A heading such as "Số tiền / Loại tiền" has two meanings. Its column takes the first."""
    return {Meaning(name): column.place for name, column in header.columns.items() if not column.part}


def _missing(header: Header) -> list[Meaning]:
    found = {Meaning.BANK if meaning is Meaning.BIN else meaning for meaning in _places(header)}
    return [meaning for meaning in _REQUIRED if meaning not in found]


def _text(line: Line, place: int) -> str:
    """A formula that has no result counts as empty."""
    text = shown(line.at(place))
    return "" if text.startswith(("=", "#")) else text


def _texts(
    line: Line, places: Mapping[Meaning, int], meanings: Sequence[Meaning] = _OF_A_PAYMENT
) -> list[str]:
    return [text for each in meanings if each in places and (text := _text(line, places[each]))]


def _is_guide(line: Line, places: Mapping[Meaning, int]) -> bool:
    """A row under the headings that numbers the columns, or says what goes in them."""
    texts = _texts(line, places)
    is_numbering = all(re.fullmatch(r"[(\[-]?[0-9]{1,2}[)\]]?", text) for text in texts)
    return len(texts) > 1 and (is_numbering or not (_is_payment(line, places) or _is_total(line, places)))


def _is_payment(line: Line, places: Mapping[Meaning, int]) -> bool:
    account, amount = (_text(line, places[each]) for each in (Meaning.ACCOUNT, Meaning.AMOUNT))
    has_account = re.fullmatch(r"'?[A-Za-z]{0,6}[0-9][0-9A-Za-z. -]*", account) and not re.search(
        "[a-z]{2}", account
    )
    return bool(has_account or readings(amount)) and not _is_total(line, places)


def _is_total(line: Line, places: Mapping[Meaning, int]) -> bool:
    """A label such as "Tổng cộng", or an amount that stands alone."""
    is_alone = len(_texts(line, places)) == 1 and any(readings(_text(line, places[Meaning.AMOUNT])).values())
    return is_alone or is_total(_text(line, place) for place in range(len(line.cells)))


def _has_note(line: Line, places: Mapping[Meaning, int]) -> bool:
    """Text in the table's way. A row that is only numbered in advance has none."""
    margin = {0, places.get(Meaning.SERIAL, 0)} - {places.get(Meaning.CURRENCY), places.get(Meaning.SOURCE)}
    in_margin = any(re.search(r"[^\W\d]", _text(line, place)) for place in margin)
    return in_margin or bool(_texts(line, places))
