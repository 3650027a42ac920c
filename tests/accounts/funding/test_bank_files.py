import pytest

from accounts.funding.bank_files.reading import read_statement
from accounts.funding.memos import accounts_named
from tests.support.bank import sample, statement
from tests.support.world import refusal_of

MB = sample("mb.csv").decode("utf-8-sig")


def changes(data):
    return [each.credit - each.debit for each in read_statement(data).movements]


@pytest.mark.parametrize(
    ("memo", "named"),
    [
        ("MBVCB.884.nop kq999c0000001.CT tu 0011", ["999C0000001"]),
        ("99\n9 C 000 0001 50000000", ["999C0000001"]),
        ("999-C-0000001, 999C0000001", ["999C0000001"]),
        ("999C0000001 999P0000002", ["999C0000001", "999P0000002"]),
        ("999C00000012", []),
        ("999C000001.5", []),
        ("888C0000001", []),
    ],
)
def test_the_account_number_is_found_however_the_bank_wraps_it(memo, named):
    assert sorted(accounts_named(memo)) == named


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("Date,Amount,Memo", ["20/05/2025,+500,a", "20/05/2025,-200,b"]),
        ("Date,Amount,Type,Memo", ["20/05/2025,500,C,a", "20/05/2025,200,D,b"]),
        ("Ngày,Nợ/Có,Số tiền,Nội dung", ["20/05/2025,Có,500,a", "20/05/2025,Nợ,200,b"]),
        (
            "No.,Ngày,Nợ,Có,Nội dung",
            ["1,20/05/2025,-,500,Tổng cộng", "2,20/05/2025,-200,-,b", ",,,Người lập,"],
        ),
        (
            "Date,Amount,Memo,Balance",
            ["21/05/2025,500,a,1300", "20/05/2025,-200,b,800", "Opening balance,,,1000"],
        ),
    ],
)
def test_other_layouts(header, rows):
    assert changes(statement(*rows, header=header)) == [500, -200]


def test_a_memo_may_run_on_into_the_next_row():
    [movement] = read_statement(statement("20/05/2025,500,NOP KQ 999C00", ",,00001")).movements
    assert accounts_named(movement.memo) == {"999C0000001"}


@pytest.mark.parametrize(
    ("old", "new", "code", "numbers"),
    [
        ('"7,500,000.00"', "7.5OO.OOO", "unreadable_amount", {"line": 10, "value": "7.5OO.OOO"}),
        ('"7,500,000.00"', "", "missing_value", {"line": 10, "column": "Phát sinh có"}),
        ("04/02/2026 09:30:00", "31/02/2026", "unreadable_date", {"line": 10}),
        ("04/02/2026 09:30:00", "", "missing_value", {"line": 10}),
        (',,"7,500,000.00"', ',1,"7,500,000.00"', "two_amounts", {"line": 10}),
        ("7,500,000.00", "7,600,000.00", "wrong_total", {"line": 13, "computed": "1347725000"}),
        ("2,197,500,000", "2,197,400,000", "wrong_balance", {"line": 10, "computed": "2197500000"}),
        ("\n\r\n", "\nSố dư cuối kỳ: 5\r\n", "wrong_balance", {"line": 3, "stated": "5"}),
        ("\n\r\n", "\nSố dư đầu kỳ,5\r\n", "wrong_balance", {"line": 5, "computed": "50000005"}),
        ("No: 0000000001", "No: 0000000002", "other_bank_account", {"given": "0000000002"}),
        ("Phát sinh có", "Khác", "missing_columns", {}),
    ],
)
def test_a_faulty_statement_is_refused_by_its_line(old, new, code, numbers):
    refusal = refusal_of(read_statement, MB.replace(old, new, 1).encode())
    assert refusal.code == code
    assert numbers.items() <= refusal.numbers.items()


def test_a_statement_with_nothing_to_check_says_so():
    assert not read_statement(statement("20/05/2025,500,a")).is_checked
