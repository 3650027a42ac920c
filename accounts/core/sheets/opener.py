"""A program: a workbook on standard input, its visible sheets as JSON on standard output.

It prints null for a workbook past the rows and columns in its arguments. It imports nothing of the
project, so that it starts at once.
"""

import io
import json
import math
import re
import resource
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

_MEMORY = 512 * 2**20
_DOUBTFUL = re.compile(rb"""t=["']e["']|[<:]f[ >/]""")

Rows = dict[int, list[str | list[str]]]


def main(most_rows: int, most_columns: int) -> dict[str, list[object]] | None:
    data = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets: dict[str, Rows] = {}
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible or about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        if sheet.total_width >= most_columns or sheet.total_height > 10 * most_rows:
            return None
        rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
        filled = [(number, row) for number, row in rows if row.count("") < len(row)]
        if len(filled) > most_rows:
            return None
        sheets[about.name] = {number: [_cell(value) for value in row] for number, row in filled}
    for name, number, column, text in _failed_formulas(data):
        if name in sheets and column < most_columns:
            cells = sheets[name].setdefault(number, [])
            cells += [""] * (column + 1 - len(cells))
            cells[column] = text
    return {name: [*sorted(rows.items())] for name, rows in sheets.items()}


def _cell(value: object) -> str | list[str]:
    if isinstance(value, date):
        return ["date", value.isoformat()]
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        return str(value)
    # A spreadsheet shows 15 digits. What lies beyond them is the noise of binary fractions.
    return ["number", str(int(value)) if value == int(value) else f"{value:.15g}"]


def _failed_formulas(data: bytes) -> Iterator[tuple[str, int, int, str]]:
    """Cells of an XLSX such as #REF!, or never calculated. The parser gives them as empty."""
    for name, source in _sources(data):
        if not _DOUBTFUL.search(source):
            continue
        for _, cell in ElementTree.iterparse(io.BytesIO(source)):
            if cell.tag.endswith("}row"):
                cell.clear()
            place = cell.tag.endswith("}c") and re.fullmatch("([A-Z]+)([0-9]+)", cell.get("r", ""))
            if place and (text := _failure(cell)):
                column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(place[1][::-1]))
                yield name, int(place[2]), column - 1, text


def _failure(cell: ElementTree.Element) -> str:
    value, formula = cell.findtext("{*}v"), cell.findtext("{*}f")
    if cell.get("t") == "e":
        return value or "#N/A"
    return f"={formula}" if formula is not None and not value and cell.get("t") != "str" else ""


def _sources(data: bytes) -> Iterator[tuple[str, bytes]]:
    if not data.startswith(b"PK"):
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    with suppress(KeyError):  # Another kind of workbook.
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): link.attrib["Target"].removeprefix("/xl/") for link in links}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            yield sheet.attrib["name"], archive.read(f"xl/{paths[link]}")


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError):  # macOS keeps no such limit.
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    sys.stdout.write(json.dumps(main(int(sys.argv[1]), int(sys.argv[2]))))
