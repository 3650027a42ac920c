"""The one reader of spreadsheets. A file is judged by its content, and its columns by their meaning."""

from accounts.core.sheets.limits import MAX_BYTES, MAX_ROWS
from accounts.core.sheets.reading import read
from accounts.core.sheets.sheet import Row, Sheet, dong_in
from accounts.core.sheets.totals import is_total
from accounts.core.sheets.words import fold

__all__ = ["MAX_BYTES", "MAX_ROWS", "Row", "Sheet", "dong_in", "fold", "is_total", "read"]
