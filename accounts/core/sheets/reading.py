from collections.abc import Collection, Mapping, Sequence

from accounts.core.refusals import Refusal
from accounts.core.sheets import dates, delimited, markup, reasons, words, workbooks
from accounts.core.sheets.grid import Line, too_many_rows
from accounts.core.sheets.headers import Column, Header, Vocabulary
from accounts.core.sheets.limits import MAX_BYTES, MAX_ROWS
from accounts.core.sheets.sheet import Sheet


def read(
    data: bytes,
    *,
    columns: Mapping[str, Sequence[str]],
    required: Collection[str],
    keep_overflows: bool = False,
) -> Sheet:
    """The table in a file. `columns` gives each meaning the header phrases that mean it, the best first.

    A row with more cells than the header refuses the file, unless the caller sees to `Sheet.overflows`.
    """
    if len(data) > MAX_BYTES:
        raise reasons.FILE_TOO_LARGE(megabytes=MAX_BYTES // 2**20)
    vocabulary = Vocabulary(columns)
    sheets, separator = _sheets(data, vocabulary, required)
    header, lines = _choose(sheets, vocabulary, required)
    if missing := [meaning for meaning in required if meaning not in header.columns]:
        raise reasons.MISSING_COLUMNS(columns=", ".join(f"“{columns[name][0]}”" for name in sorted(missing)))
    if header.repeated:
        raise reasons.REPEATED_COLUMN(line=lines[header.first].number, column=header.repeated)
    titles = [line.cells for line in lines[header.first : header.after]]
    body = [line for line in lines[header.after :] if line.cells not in titles]  # Each page may repeat them.
    if len(body) > MAX_ROWS:
        raise too_many_rows()
    overflows = _overflows(body, max(map(len, titles), default=0), separator) if separator else {}
    if overflows and not keep_overflows:
        raise overflows[min(overflows)]
    for column in header.columns.values():
        if (column.part, column.parts) == (0, 2):
            body = [_parted(line, column) for line in body]
    sheet = Sheet(header.columns, lines[: header.first], body)
    sheet.overflows = overflows
    return sheet


def _sheets(
    data: bytes, vocabulary: Vocabulary, required: Collection[str]
) -> tuple[dict[str, list[Line]], str | None]:
    if workbooks.is_workbook(data):
        return workbooks.sheets(data), None
    text = words.decode(data)
    if markup.is_markup(text):
        return {"": markup.lines(text)}, None

    def worth(separator: str) -> tuple[int, int, int]:
        header = vocabulary.find(delimited.opening(text, separator), required)
        return len({column.place for column in header.columns.values()}), *header.worth(required)

    separator = max(delimited.SEPARATORS, key=worth)
    return {"": delimited.lines(text, separator)}, separator


def _choose(
    sheets: Mapping[str, list[Line]], vocabulary: Vocabulary, required: Collection[str]
) -> tuple[Header, list[Line]]:
    headers = {name: vocabulary.find(lines, required) for name, lines in sheets.items() if lines}
    if not headers:
        raise reasons.EMPTY_FILE()
    tables = [
        name
        for name, header in headers.items()
        if header.columns and set(required) <= set(header.columns) and sheets[name][header.after :]
    ]
    if len(tables) > 1:
        raise reasons.SEVERAL_TABLES(first=tables[0], second=tables[1])
    best = max(tables or headers, key=lambda name: headers[name].worth(required))
    return headers[best], sheets[best]


def _parted(line: Line, column: Column) -> Line:
    """Under "Date / Document no", some exports part the two by spaces in place of a line break."""
    cell = line.at(column.place)
    if not isinstance(cell, str) or not (parts := dates.split_day(cell)):
        return line
    return Line(line.number, [*line.cells[: column.place], "\n".join(parts), *line.cells[column.place + 1 :]])


def _overflows(lines: Sequence[Line], width: int, separator: str) -> dict[int, Refusal]:
    """An unquoted 1,000,000 would otherwise be read as 1."""
    return {
        line.number: reasons.TOO_MANY_CELLS(line=line.number, separator=separator.replace("\t", "Tab"))
        for line in lines
        if any(line.cells[width:])
    }
