from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason

FILE_TOO_LARGE = Reason("file_too_large", _("The file is larger than {megabytes} MB. Split it."))
FILE_UNPACKS_TOO_LARGE = Reason(
    "file_unpacks_too_large",
    _("The workbook holds too much once opened. Save only the table, in a new file."),
)
TOO_MANY_ROWS = Reason(
    "too_many_rows", _("The file has more than {rows:number} rows or {columns} columns. Split it.")
)
EMPTY_FILE = Reason("empty_file", _("The file is empty."))
UNREADABLE_FILE = Reason(
    "unreadable_file",
    _("The file is not a spreadsheet, is damaged or has a password. Save it as XLSX, XLS or CSV."),
)
DAMAGED_TEXT = Reason(
    "damaged_text", _("Line {line} has a damaged character. Export the file again, or save it as XLSX.")
)
MISSING_COLUMNS = Reason("missing_columns", _("No header row has these columns: {columns}."))
REPEATED_COLUMN = Reason(
    "repeated_column", _("Line {line}: two columns are headed “{column}”. Remove or rename one.")
)
SEVERAL_TABLES = Reason(
    "several_tables", _("The sheets “{first}” and “{second}” both hold such a table. Send one at a time.")
)
BROKEN_QUOTES = Reason("broken_quotes", _("Line {line}: a quotation mark is misplaced or never closed."))
TOO_MANY_CELLS = Reason(
    "too_many_cells",
    _("Line {line} has more cells than the header. Put quotation marks around a value with “{separator}”."),
)
UNREADABLE_NUMBER = Reason(
    "unreadable_number", _("Line {line}, column “{column}”: “{value}” is not a number.")
)
AMBIGUOUS_NUMBER = Reason(
    "ambiguous_number",
    _(
        "Line {line}, column “{column}”: “{value}” can be read in two ways. "
        "Write it with no thousands separator, or with more or fewer than three decimals."
    ),
)
UNREADABLE_AMOUNT = Reason(
    "unreadable_amount", _("Line {line}, column “{column}”: “{value}” is not an amount in whole dong.")
)
UNREADABLE_DATE = Reason(
    "unreadable_date", _("Line {line}, column “{column}”: “{value}” is not a date such as 31/12/2026.")
)
