"""XLSX and XLS, opened in a process of their own.

The parser lays a sheet out in full, so two cells far apart in a tiny file ask for gigabytes, and it
aborts when it cannot have them. That must not be the web server's end.
"""

import io
import json
import signal
import subprocess
import sys
import zipfile
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from accounts.core.sheets.grid import Cell, Line, gather, too_many_rows
from accounts.core.sheets.limits import HEADER_WITHIN, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES
from accounts.core.sheets.reasons import FILE_UNPACKS_TOO_LARGE, UNREADABLE_FILE

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"
_OPENER = Path(__file__).with_name("opener.py")
_SECONDS = 15


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def sheets(data: bytes) -> dict[str, list[Line]]:
    """The visible sheets, by name."""
    if data.startswith(_ZIP) and _unpacked_size(data) > MAX_UNPACKED_BYTES:
        raise FILE_UNPACKS_TOO_LARGE()
    found = json.loads(_open(data))
    if found is None:
        raise too_many_rows()
    return {
        name: gather((number, [_cell(cell) for cell in row]) for number, row in rows)
        for name, rows in found.items()
    }


def _unpacked_size(data: bytes) -> int:
    try:
        return sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise UNREADABLE_FILE() from error


def _open(data: bytes) -> bytes:
    command = [sys.executable, "-P", str(_OPENER), str(MAX_ROWS + HEADER_WITHIN), str(MAX_COLUMNS)]
    try:
        opened = subprocess.run(command, input=data, capture_output=True, timeout=_SECONDS)
    except subprocess.TimeoutExpired as error:
        raise FILE_UNPACKS_TOO_LARGE() from error
    if opened.returncode == -signal.SIGABRT or len(opened.stdout) > MAX_UNPACKED_BYTES:
        raise FILE_UNPACKS_TOO_LARGE()
    if opened.returncode:
        raise UNREADABLE_FILE() from RuntimeError(opened.stderr[-500:])
    return opened.stdout


def _cell(cell: str | list[str]) -> Cell:
    if isinstance(cell, str):
        return cell
    kind, value = cell
    return Decimal(value) if kind == "number" else datetime.fromisoformat(value)
