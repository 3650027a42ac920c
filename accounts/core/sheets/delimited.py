"""CSV and its kin."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from accounts.core.sheets.grid import Line, gather
from accounts.core.sheets.limits import HEADER_WITHIN, MAX_COLUMNS
from accounts.core.sheets.reasons import BROKEN_QUOTES
from accounts.core.sheets.words import tidy

SEPARATORS = ",;\t|"

_HINT = re.compile(r'\A"?sep=."?[,;]*\r?\n', re.IGNORECASE)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')
_OPENING = 2**16


def opening(text: str, separator: str) -> list[Line]:
    """The first rows, read forgivingly: enough to tell whether this separator gives a header."""
    found = []
    with suppress(csv.Error):
        for number, row in enumerate(islice(_reader(text[:_OPENING], separator), 10 * HEADER_WITHIN), 1):
            found.append(Line(number, [tidy(_bare(cell)) for cell in row[:MAX_COLUMNS]]))
    return [line for line in found if any(line.cells)]


def lines(text: str, separator: str) -> list[Line]:
    return gather(_rows(text, separator))


def _rows(text: str, separator: str) -> Iterator[tuple[int, list[str]]]:
    # Strictly, or a quotation mark left open would swallow every later row. Padding after one is harmless.
    text = re.sub(rf'" +(?={re.escape(separator)}|\r|\n|\Z)', '"', text)
    number = 0
    try:
        for number, row in enumerate(_reader(text, separator, strict=True), 1):
            yield number, [_bare(cell) for cell in row]
    except csv.Error as error:
        raise BROKEN_QUOTES(line=number + 1) from error


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    source = io.StringIO(_HINT.sub("", text), newline="")
    return csv.reader(source, delimiter=separator, skipinitialspace=True, strict=strict)


def _bare(cell: str) -> str:
    """Exporters write ="0001" so that Excel keeps the zeros."""
    kept = cell.startswith("=") and _KEPT_AS_TEXT.fullmatch(cell)
    return kept[1] if kept else cell
