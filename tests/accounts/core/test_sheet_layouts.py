from datetime import date

import pytest

from accounts.core import sheets

COLUMNS = {"day": ["Ngày", "Date"], "amount": ["Số tiền", "Amount"], "number": ["Số CT", "Doc no"]}


def row_of(text):
    return sheets.read(text.encode(), columns=COLUMNS, required=["day", "amount"]).rows[0]


@pytest.mark.parametrize(
    "label", ["TỔNG TIỀN", "Tổng cộng/Total:", "Cộng ngày 02/03", "Grand total", "TONG CONG"]
)
def test_a_label_of_totals_is_known(label):
    assert sheets.is_total(["", "7", label, "1,000"])


@pytest.mark.parametrize(
    "name", ["Công ty TNHH Mẫu", "CONG TY MAU", "Tống Tiến", "Tổng công ty Mẫu", "Total Energy", ""]
)
def test_a_name_is_not_a_label_of_totals(name):
    assert not sheets.is_total([name, "1,000"])


@pytest.mark.parametrize("header", ["Ngày lập phiếu Date,Số tiền Sum paid", "Ngày1,Số tiền²"])
def test_a_title_is_known_by_either_language_and_without_its_footnote(header):
    row = row_of(f"{header}\n02/03/2026,5")
    assert (row.day("day"), row.dong("amount")) == (date(2026, 3, 2), 5)


def test_a_title_known_in_full_beats_one_known_in_part():
    assert row_of("Ngày,Số tiền Before tax,Amount\n02/03/2026,1,5").dong("amount") == 5


@pytest.mark.parametrize("cell", ["02/03/2026     52 - 401", "02/03/2026 09:05 52 - 401"])
def test_a_date_and_a_number_in_one_cell_may_be_parted_by_spaces(cell):
    row = row_of(f"Ngày/Số CT,Số tiền\n{cell},5")
    assert (row.day("day"), row.text("number")) == (date(2026, 3, 2), "52 - 401")
