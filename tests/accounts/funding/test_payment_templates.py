import zipfile
from io import BytesIO

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from accounts.funding.payment_files.filling import Payment, fill
from tests.support.bank import sample
from tests.support.suppliers import mb_template, saved, vib_template, workbook
from tests.support.world import refusal_of

PAYMENTS = [
    Payment("Đỗ Thị  Mẫu", "0012345678", "NH TMCP Ngoại thương Việt Nam - CN Hà Nội", 5_000_000, "RUT KQ 1"),
    Payment("=1+1", "12345678901234567890", "Quỹ\uffff Mẫu", 123_456_789_012, "RUT KQ 2"),
]
HEADINGS = ["STT", "Họ tên", "Số tài khoản", "Ngân hàng", "Số tiền"]


def filled(book, payments=PAYMENTS):
    return load_workbook(BytesIO(fill(saved(book), payments)))


def test_sample_payments_give_way_and_the_rest_is_kept():
    book = mb_template()
    book.active["A1"].font = Font(bold=True)
    book.create_sheet("Hướng dẫn")["A1"] = "Không sửa dòng tiêu đề"
    result = filled(book, PAYMENTS[:1])
    sheet = result["eMB_BulkPayment"]
    assert list(sheet.values)[:2] == list(book.active.values)[:2]
    assert [row for row in list(sheet.values)[2:] if any(row)] == [
        (1, "0012345678", "DO THI MAU", "Vietcombank", 5_000_000, "RUT KQ 1")
    ]
    assert (sheet["A1"].font.bold, str(sheet.merged_cells)) == (True, "A1:F1")
    assert result["Hướng dẫn"]["A1"].value == "Không sửa dòng tiêu đề"


def test_text_stays_text_and_an_unlisted_bank_goes_as_typed():
    row = filled(vib_template()).active[6]
    assert [cell.value for cell in row] == [
        2,
        "=1+1",
        "12345678901234567890",
        123_456_789_012,
        "RUT KQ 2",
        "Quỹ Mẫu",
    ]
    assert [(cell.data_type, cell.number_format) for cell in row[1:4]] == [("s", "@"), ("s", "@"), ("n", "0")]


def test_guides_stay_above_and_a_total_moves_down():
    book = workbook(
        "Lô",
        ["Số món", "=COUNT(E5:E5)"],
        HEADINGS,
        [1, 2, 3, 4, 5],
        [None, "Không dấu", "Tối đa 20 số", "Bắt buộc", "Bắt buộc"],
        [1],
        ["Tổng cộng", None, None, None, "=SUM(E5:E5)"],
        [None, "Người lập"],
    )
    book.active.merge_cells("A6:D6")
    sheet = filled(book).active
    assert [cell.value for cell in sheet["B"]] == [
        *("=COUNT(E5:E6)", "Họ tên", 2, "Không dấu", "DO THI MAU", "=1+1", None, "Người lập")
    ]
    assert (sheet["A7"].value, sheet["E7"].value, str(sheet.merged_cells)) == (
        "Tổng cộng",
        123_461_789_012,
        "A7:D7",
    )


def test_other_columns_merged_headings_and_the_templates_own_list_of_banks():
    headings = ["Debit account", "Beneficiary name", "Credit account", "Bank code", "Bank name", "Amount"]
    book = workbook("Payments", [*headings, "Currency", "E-mail"])
    for column in "ABCDEFGH":
        book.active.merge_cells(f"{column}1:{column}2")
    listed = book.create_sheet("Banks")
    for name in (
        "Ngoại thương Việt Nam (VCB)",
        "Á Châu (ACB)",
        "Quân đội (MB)",
        "Kỹ thương (TCB)",
        "Quốc tế (VIB)",
    ):
        listed.append([name])
    assert list(filled(book).active.values)[2] == (
        *("0000000001", "DO THI MAU", "0012345678", "970436", "Ngoại thương Việt Nam (VCB)", 5_000_000),
        *("VND", None),
    )


def test_a_formatted_table_grows():
    book = workbook("Lô", HEADINGS, [1])
    book.active.add_table(Table(displayName="Payments", ref="A1:E2"))
    assert filled(book).active.tables["Payments"].ref == "A1:E3"


def merged_whole():
    source, file = zipfile.ZipFile(BytesIO(saved(mb_template()))), BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in source.namelist():
            archive.writestr(name, source.read(name).replace(b'"A1:F1"', b'"H1:Z100000"'))
    return file.getvalue()


@pytest.mark.parametrize(
    ("make", "code"),
    [
        (lambda: sample("bidv.xls"), "template_not_xlsx"),
        (lambda: saved(mb_template())[:900], "unreadable_file"),
        (lambda: saved(workbook("Lô")), "empty_file"),
        (lambda: saved(workbook("Lô", HEADINGS[:3] + HEADINGS[4:])), "missing_columns"),
        (lambda: saved(workbook("Lô", [*HEADINGS, "Số tiền"])), "repeated_column"),
        (merged_whole, "file_unpacks_too_large"),
    ],
)
def test_a_file_that_cannot_be_filled_says_why(make, code):
    assert refusal_of(fill, make(), PAYMENTS).code == code
