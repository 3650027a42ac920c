"""HTML tables, which many banks send under the name .xls."""

import html
import re
from collections.abc import Iterator

from accounts.core.sheets.grid import Line, gather, too_many_rows
from accounts.core.sheets.limits import MAX_COLUMNS, MAX_ROWS

# One pass whatever the input: html.parser takes quadratic time over unclosed tags.
_TOKEN = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<unseen>script|style|title)\b.*?(?:</(?P=unseen)|\Z)[^<>]*+>?"
    r"|<(?P<tag>[/!?]?[a-z][a-z0-9:]*+)(?P<attributes>[^<>]*+)>|(?P<text><?[^<]*+)",
    re.IGNORECASE | re.DOTALL,
)
_SPAN = re.compile(r"\b(colspan|rowspan) ?= ?[\"']?([0-9]{1,5})", re.IGNORECASE)
_BREAKS = {"br", "p", "/p", "div", "/div", "/h1", "/h2", "/h3", "/caption"}
_ROW_ENDS = {"tr", "/tr", "table", "/table"}


def is_markup(text: str) -> bool:
    return text.lstrip().startswith("<") and re.search("<table", text, re.IGNORECASE) is not None


def lines(text: str) -> list[Line]:
    return gather(enumerate(_rows(text), 1))


class _Table:
    """Lays cells out as a spreadsheet does: a merged cell's text stands in its first place."""

    def __init__(self) -> None:
        self.cells: list[list[str]] = []
        self.text: list[str] | None = None
        self.covered = [0] * MAX_COLUMNS
        """For each column, the row up to which a cell from above reaches."""
        self.row = 0

    def open_cell(self, attributes: str) -> None:
        spans = {name.lower(): max(int(size), 1) for name, size in _SPAN.findall(attributes)}
        while len(self.cells) < MAX_COLUMNS and self.covered[len(self.cells)] > self.row:
            self.cells.append([])
        first, width = len(self.cells), spans.get("colspan", 1)
        if first + width > MAX_COLUMNS:
            raise too_many_rows()
        self.covered[first : first + width] = [self.row + spans.get("rowspan", 1)] * width
        self.text = []
        self.cells += [self.text, *[[]] * (width - 1)]

    def write(self, text: str) -> None:
        if self.text is None and not self.cells and text.strip():
            self.open_cell("")  # A title outside the table.
        if self.text is not None:
            self.text.append(text)

    def end_row(self) -> list[str]:
        row = ["".join(cell) for cell in self.cells]
        self.cells, self.text, self.row = [], None, self.row + 1
        if self.row > 2 * MAX_ROWS:
            raise too_many_rows()
        return row


def _rows(text: str) -> Iterator[list[str]]:
    table, in_row = _Table(), False
    for token in _TOKEN.finditer(text):
        tag = (token["tag"] or "").lower()
        if token["text"]:
            table.write(html.unescape(re.sub(r"\s+", " ", re.sub(r"&#[0-9]{9,}", "", token["text"]))))
        elif tag in ("td", "th"):
            table.open_cell(token["attributes"])
            in_row = True
        elif tag in _ROW_ENDS or (tag in _BREAKS and not in_row):
            if table.cells or (in_row and tag == "/tr"):
                yield table.end_row()
            in_row = tag == "tr"
        elif tag in _BREAKS:
            table.write("\n")
    yield table.end_row()
