import io
import unicodedata
import zipfile
from datetime import date, datetime
from decimal import Decimal

import pytest
from openpyxl import Workbook

from accounts.core import sheets
from tests.support.world import refusal_of

COLUMNS = {
    "day": ["Ngày giao dịch", "Ngày", "Date"],
    "amount": ["Số tiền", "Số tiền có", "Amount"],
    "price": ["Giá", "Price"],
    "memo": ["Nội dung", "Memo"],
}
TEXT = 'Báo cáo, tháng 2\n\nNgày;Số tiền;Nội dung\n13/02/2026;1.250.000;"Nộp; ký quỹ"\n'


def read(data):
    return sheets.read(data.encode() if isinstance(data, str) else data, columns=COLUMNS, required=["amount"])


def column(title, *cells):
    return read("\n".join([f"Amount;{title}", *(f"1;{cell}" for cell in cells)])).rows


def xlsx(*tables, far=None):
    book, file = Workbook(), io.BytesIO()
    for rows in tables:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
        if far:
            sheet[far] = 1
    book.save(file)
    return file.getvalue()


def windows_1258(text):
    """Vowels keep their hats, and tones are combining marks."""
    for composed, parts in {
        "ố": "ô\u0301",
        "ề": "ê\u0300",
        "ộ": "ô\u0323",
        "ý": "y\u0301",
        "ỹ": "y\u0303",
    }.items():
        text = text.replace(composed, parts)
    return text.encode("cp1258")


FORMS = {
    "utf-8": TEXT,
    "bom": TEXT.encode("utf-8-sig"),
    "utf-16 with tabs": TEXT.replace(";", "\t").replace("p\t ", "p; ").encode("utf-16"),
    "utf-16 unmarked": TEXT.encode("utf-16-be"),
    "windows-1258": windows_1258(TEXT),
    "decomposed": unicodedata.normalize("NFD", TEXT),
    "old mac": TEXT.replace("\n", "\r"),
    "separator hint": f"sep=;\n{TEXT}",
    "bilingual": TEXT.replace("Ngày;Số tiền", "NGAY / DATE;so_tien (VND)"),
    "two languages in two rows": TEXT.replace("\n\nNgày", "\nDate;Amount;Memo\nNgày"),
    "merged header": '\nNgày;Số tiền;;Nội dung\n;Nợ;Có;\n13/02/2026;;1.250.000;"Nộp; ký quỹ"',
    "html": "<html><style>td{}</style><h1>Báo cáo</h1><table><tr><th rowspan=2>Ngày<th colspan=2>Số tiền"
    "<th rowspan=2>Nội dung<tr><th>Nợ<th>Có<tr><td>13/02/2026<td>&nbsp;"
    "<td><b>1,250,000</b><td>Nộp; k&yacute; quỹ",
    "xlsx": xlsx(
        [["Chú thích"]],
        [["Báo cáo"], [], ["Ngày", "Số tiền", "Nội dung"], [date(2026, 2, 13), 1250000.0, "Nộp; ký quỹ"]],
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_a_table_reads_the_same(form):
    sheet = read(FORMS[form])
    [row] = sheet.rows
    assert sheet.columns == {"day", "amount", "memo"}
    assert (row.line, row.day("day"), row.dong("amount")) == (4, date(2026, 2, 13), 1_250_000)
    assert (row.text("memo"), row.text("price"), row.number("price")) == ("Nộp; ký quỹ", "", None)


def test_the_earlier_phrase_wins_and_a_repeated_header_is_no_row():
    header = "Ngày,Ngày giao dịch,Amount\n"
    [row] = read(f"{header}01/02/2026,02/02/2026,5\n,,\n{header}").rows
    assert row.day("day") == date(2026, 2, 2)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1.234", "450.25"], "1.234"),
        (["1.234", "450,25"], "1234"),
        (["1,234", "1,000,000"], "1234"),
        (["0.125"], "0.125"),
        (["-37,63"], "-37.63"),
        (["(1 234,5)"], "-1234.5"),
    ],
)
def test_the_decimal_mark_is_worked_out_from_the_file(cells, expected):
    assert column("Price", *cells)[0].number("price") == Decimal(expected)


@pytest.mark.parametrize("cells", [["1.234"], ["1.234", "1.5", "1,5"]])
def test_a_number_that_can_be_read_in_two_ways_is_refused(cells):
    refusal = refusal_of(column("Price", *cells)[0].number, "price")
    assert refusal.code == "ambiguous_number"
    assert refusal.numbers == {"line": 2, "column": "Price", "value": "1.234"}


@pytest.mark.parametrize("cell", ["125.000", "125,000.00", "125 000 ₫", "+125000", "VND 125.000,00"])
def test_an_amount_has_no_fraction(cell):
    assert column("Price", cell)[0].dong("price") == 125_000


@pytest.mark.parametrize("cell", ["5O.000", "12,50", "1,00,000", "1.25E+09", "NaN", "-", "10²", "9" * 16])
def test_an_unreadable_amount_is_named(cell):
    assert refusal_of(column("Price", cell)[0].dong, "price").numbers["value"] == cell


def test_an_amount_against_its_columns_decimal_mark_is_refused():
    assert refusal_of(column("Price", "125.000", "50,000.000")[0].dong, "price").code == "ambiguous_number"


def test_a_workbook_gives_no_float_and_hides_no_failed_formula():
    cells = [0.1 + 0.2, "#REF!", "=1+1", datetime.fromisoformat("2026-02-03")]
    exact, *failed = read(xlsx([["Amount"], *([cell] for cell in cells)])).rows
    assert exact.number("amount") == Decimal("0.3")
    values = [refusal_of(row.number, "amount").numbers["value"] for row in failed]
    assert values == ["#REF!", "=1+1", "2026-02-03"]


@pytest.mark.parametrize(
    "cells",
    [
        ["03/02/2026"],
        ["3.2.26 9:05"],
        ["2026-02-02T18:00:00Z"],
        ["03-Feb-2026"],
        ["20260203"],
        ["46056"],
        ["2/3/2026 9:05 AM", "2/13/2026"],
    ],
)
def test_dates_are_day_first_unless_the_column_proves_otherwise(cells):
    assert column("Date", *cells)[0].day("day") == date(2026, 2, 3)


@pytest.mark.parametrize("cells", [["30/02/2026"], ["soon"], ["02/13/2026", "13/02/2026"]])
def test_an_unreadable_date_is_named(cells):
    assert refusal_of(column("Date", *cells)[0].day, "day").code == "unreadable_date"


def bomb():
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(51 * 2**20))
    return file.getvalue()


@pytest.mark.parametrize(
    ("code", "make"),
    [
        ("empty_file", lambda: b""),
        ("unreadable_file", lambda: b"%PDF-1.7"),
        ("unreadable_file", lambda: bytes(range(256))),
        ("unreadable_file", lambda: FORMS["xlsx"][:900]),
        ("unreadable_file", lambda: b"\xd0\xcf\x11\xe0" + bytes(900)),
        ("damaged_text", lambda: TEXT.encode() + b"\xff"),
        ("missing_columns", lambda: "Date,Memo\n01/02/2026,x"),
        ("missing_columns", lambda: "<table>" + "<a " * 200_000),
        ("repeated_column", lambda: "Amount,Amount\n1,2"),
        ("several_tables", lambda: xlsx([["Amount"], [1]], [["Amount"], [2]])),
        ("broken_quotes", lambda: 'Amount,Memo\n1,"open\n2,lost'),
        ("too_many_cells", lambda: "Memo,Amount\nx,1,000,000"),
        ("file_too_large", lambda: bytes(sheets.MAX_BYTES + 1)),
        ("too_many_rows", lambda: "Amount\n" + "1\n" * 2_000_000),
        ("file_unpacks_too_large", bomb),
        ("file_unpacks_too_large", lambda: xlsx([["Amount"]], far="XFD1048576")),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(code, make):
    assert refusal_of(read, make()).code == code
