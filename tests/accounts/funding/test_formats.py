"""Layouts and formats of statements, beyond the five banks' samples."""

from datetime import date

import pytest

from accounts.funding.bank_files.reading import read_statement
from tests.support.bank import sample, statement
from tests.support.world import refusal_of

FOUR = [(24, -30_000_000), (24, 50_000_000), (25, 1_250_000_000), (26, 7_500_000)]


def changes(data):
    return [each.change for each in read_statement(data).movements]


def left_out(data):
    return [(each.line, each.reason) for each in read_statement(data).left_out]


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("mb_biz.xlsx", []),
        ("techcombank_business_fee_on_payment.xlsx", [(24, -11_000)]),
        ("vcb_cashup.xlsx", []),
        ("vcb_cashup_two_accounts.xlsx", []),
        ("vpbank_first_of_month_interest.xlsx", [(24, 29_000)]),
        ("tpbank_2.xlsx", []),
        ("vib_detail.xlsx", []),
        ("mt940.sta", []),
        ("camt053.xml", []),
    ],
)
def test_each_sample_gives_its_movements(name, more):
    contents = read_statement(sample(name))
    assert sorted((each.date.day, each.change) for each in contents.movements) == sorted(FOUR + more)
    assert contents.is_checked == (name != "camt053.xml")


@pytest.mark.parametrize(
    "title",
    [
        "SAO KÊ - Số tài khoản (VND): 0000000999",
        "0000000999,,Số tài khoản:",
        "Từ ngày: 01/05/2025 Số tài khoản: 0000 000 999",
        '"Tên: MAU\nAccount No: 0000000999\nCurrency: VND"',
    ],
)
def test_another_account_is_found_anywhere_in_the_heading(title):
    data = f"{title}\n".encode() + statement("20/05/2025,500,a")
    assert refusal_of(read_statement, data).code == "other_bank_account"
    assert changes(data.replace(b"999", b"001")) == [500]


def test_a_workbook_of_another_account_or_currency_is_refused():
    assert refusal_of(read_statement, sample("acb_OTHER_account.xlsx")).numbers["given"] == "0000000999"
    dollars = "Loại tiền: USD\n".encode() + statement("20/05/2025,500,a")
    assert refusal_of(read_statement, dollars).code == "other_currency"


def test_the_members_statement_may_follow_another_accounts():
    rows = ["20/05/2025,1.25,a", "Số tài khoản: 0000000001", "20/05/2025,500,b"]
    data = "Số tài khoản: 0000000999\n".encode() + statement(*rows)
    assert (changes(data), left_out(data)) == ([500], [(3, "other_account"), (4, "note")])


def test_a_memo_that_runs_on_cannot_start_another_account():
    assert changes(statement("20/05/2025,5,a", ",,Account: 0000000999", "20/05/2025,7,b")) == [5, 7]


def test_rows_that_are_not_the_members_booked_dong_are_listed():
    data = statement(
        "20/05/2025,500,999C0000001,0000000001,VND,Thành công",
        "20/05/2025,600,b,0000000999,VND,Thành công",
        "20/05/2025,7.25,c,0000000001,USD,Thành công",
        "20/05/2025,800,d,0000000001,VND,Chờ xử lý",
        header="Ngày,Ghi có,Nội dung,Số tài khoản,Loại tiền,Trạng thái",
    )
    assert changes(data) == [500]
    assert left_out(data) == [(3, "other_account"), (4, "other_currency"), (5, "not_booked")]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (",100,-10,890", [-100, -10]),
        (",100,10,890", [-100, -10]),
        (",110,10,890", [-110]),
        (",,10,1010", [10]),
    ],
)
def test_the_balances_tell_how_a_fee_column_counts(row, expected):
    rows = ["20/05/2025,a,1000,,,1000", f"21/05/2025,b,{row}"]
    assert changes(statement(*rows, header="Date,Memo,Credit,Debit,Fee,Balance")) == [1000, *expected]


def test_a_fee_that_cannot_be_read_is_named():
    rows = ["20/05/2025,a,1000,,Miễn phí,1000", "21/05/2025,b,,100,10 kg,890"]
    refusal = refusal_of(read_statement, statement(*rows, header="Date,Memo,Credit,Debit,Fee,Balance"))
    assert (refusal.code, refusal.numbers["value"]) == ("unreadable_amount", "10 kg")


def mt940(*fields, account="VCBVVNVX/0000000001", opening="C251230VND1000,", closing="C260102VND1500,"):
    lines = ["{1:F01BANK}{2:O940}{4:", ":20:S", f":25:{account}", ":28C:1/1", f":60F:{opening}", *fields]
    return "\r\n".join([*lines, f":62F:{closing}", ":86:About the statement", "-}", ""]).encode()


CREDIT = ":61:2512310102C500,NTRFNONREF//FT1"


def test_mt940_gives_the_booking_day_the_wrapped_memo_and_the_payer():
    [found] = read_statement(
        mt940(CREDIT, ":86:/ORDP//NAME/LE VAN", "MAU/REMI/999C0000001 10", ":20:11")
    ).movements
    assert (found.line, found.date, found.reference, found.balance) == (6, date(2026, 1, 2), "FT1", 1500)
    assert (found.party, found.memo[-21:]) == ("LE VANMAU", "999C0000001 10\n:20:11")


@pytest.mark.parametrize("end", [b"\r", b"\n", b" \r\n\r\n"])
def test_mt940_is_read_whatever_ends_its_lines(end):
    assert changes(mt940(CREDIT).replace(b"\r\n", end)) == [500]


def test_mt940_reversals_are_not_credits():
    data = mt940(":61:260102RD700,NTRFNONREF", ":61:260102RCD200,00NTRFNONREF")
    assert [(each.credit, each.debit) for each in read_statement(data).movements] == [(0, -700), (-200, 0)]


def test_mt940_may_hold_several_statements_and_accounts():
    later = mt940(":61:260103D100.00NTRFNONREF", opening="C260102VND1500,", closing="C260103VND1400,")
    dollars = mt940(":61:260102C1,25NTRFNONREF", opening="C251230USD1,")
    data = later + mt940(CREDIT) + mt940(CREDIT, account="0000000999") + dollars + mt940(CREDIT)
    assert (changes(data), read_statement(data).closing) == ([-100, 500], 1400)
    assert left_out(data) == [(24, "other_account"), (33, "other_currency"), (42, "repeated")]


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (mt940(CREDIT).partition(b":62F:")[0], "incomplete_statement"),
        (mt940(CREDIT, CREDIT), "wrong_balance"),
        (mt940(CREDIT.replace("500,", "500,5")), "unreadable_field"),
        (mt940(CREDIT.replace("500,", "5.000.000")), "unreadable_field"),
        (mt940(CREDIT.replace("251231", "251331")), "unreadable_field"),
        (mt940(CREDIT, account="0000000999"), "other_bank_account"),
    ],
)
def test_a_faulty_mt940_is_refused(data, code):
    assert refusal_of(read_statement, data).code == code


def camt(*entries, closing=None):
    ends = {} if closing is None else {"OPBD": 0, "CLBD": closing}
    balances = "".join(
        f"<Bal><Tp><CdOrPrtry><Cd>{code}</Cd></CdOrPrtry></Tp><Amt Ccy='VND'>{amount}</Amt>"
        "<CdtDbtInd>CRDT</CdtDbtInd></Bal>"
        for code, amount in ends.items()
    )
    return (
        "<Document xmlns='urn:iso:std:iso:20022:tech:xsd:camt.053.001.08'><BkToCstmrStmt><Stmt>"
        f"<Acct><Id><Othr><Id>0000000001</Id></Othr></Id></Acct>{balances}{''.join(entries)}"
        "</Stmt></BkToCstmrStmt></Document>"
    ).encode()


def entry(amount, *details, status="BOOK", currency="VND", more=""):
    return (
        f"<Ntry><Amt Ccy='{currency}'>{amount}</Amt><CdtDbtInd>CRDT</CdtDbtInd>{more}"
        f"<Sts><Cd>{status}</Cd></Sts>"
        "<BookgDt><DtTm>2026-02-24T18:30:00Z</DtTm></BookgDt><AcctSvcrRef>FT1</AcctSvcrRef>"
        f"<NtryDtls>{''.join(details)}</NtryDtls></Ntry>"
    )


def transfer(amount, payer):
    return (
        f"<TxDtls><Amt Ccy='VND'>{amount}</Amt>"
        f"<RltdPties><Dbtr><Pty><Nm>{payer}</Nm></Pty></Dbtr></RltdPties>"
        "<RmtInf><Ustrd>999C0000001</Ustrd></RmtInf></TxDtls>"
    )


def test_a_camt_batch_is_split_only_if_its_transfers_add_up():
    transfers = transfer(200, "A"), transfer(300, "B")
    found = read_statement(camt(entry(500, *transfers), entry(600, *transfers), closing=1100)).movements
    assert [(each.credit, each.party, each.reference, each.is_batch) for each in found] == [
        (200, "A", "FT1/1", False),
        (300, "B", "FT1/2", False),
        (600, "", "FT1", True),
    ]
    assert (found[0].date, found[0].clock) == (date(2026, 2, 25), "01:30:00")


def test_camt_entries_that_are_pending_foreign_or_reversed_are_not_credits():
    data = camt(
        entry(1, status="PDNG"), entry("2.5", currency="USD"), entry(3, more="<RvslInd>true</RvslInd>")
    )
    assert left_out(data) == [(1, "not_booked"), (2, "other_currency")]
    assert [(each.credit, each.debit) for each in read_statement(data).movements] == [(0, -3)]


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (b'<!DOCTYPE d [<!ENTITY a "500">]>' + camt(entry("&a;")), "unsafe_xml"),
        (camt(entry(500))[:-20], "damaged_xml"),
        (camt(entry("1e3")), "unreadable_entry"),
        (camt(entry("500.5")), "unreadable_entry"),
        (camt(entry(500), closing=600), "wrong_balance"),
        (camt(), "no_transactions"),
    ],
)
def test_a_faulty_camt_is_refused(data, code):
    assert refusal_of(read_statement, data).code == code


@pytest.mark.parametrize("title", ["Loại", "Thu/Chi"])
@pytest.mark.parametrize(
    ("out", "in_"),
    [
        ("Chi", "Thu"),
        ("Giảm", "Tăng"),
        ("Chuyển đi", "Nhận tiền"),
        ("Withdrawal", "Deposit"),
        ("DBIT", "CRDT"),
        ("Outward TT", "Inward TT"),
    ],
)
def test_a_word_beside_an_unsigned_amount_gives_its_direction(title, out, in_):
    rows = f"19/05/2025,A,{out},2.000.000", f"20/05/2025,B,{in_},5.000.000"
    assert changes(statement(*rows, header=f"Ngày,Nội dung,{title},Số tiền")) == [-2_000_000, 5_000_000]


def test_signed_amounts_need_no_word_for_every_kind():
    rows = "19/05/2025,A,Deposit,500", "19/05/2025,B,Deposit,600", "20/05/2025,C,Fee,-11"
    assert changes(statement(*rows, header="Date,Narration,Type,Amount")) == [500, 600, -11]


def test_a_dated_total_of_its_day_is_no_movement_but_a_payers_label_is():
    data = statement(
        "19/05/2025,A,200,",
        "19/05/2025,Cộng phát sinh ngày,200,",
        "20/05/2025,B,,500",
        "20/05/2025,Tong cong,,70",
        "20/05/2025,Cộng phát sinh ngày,,570",
        header="Ngày,Nội dung,Chi,Thu",
    )
    assert (changes(data), left_out(data)) == ([-200, 500, 70], [(3, "figure"), (6, "figure")])


def test_balances_brought_and_carried_forward_check_the_statement():
    rows = "01/05/2025,Balance brought forward,,,100", "19/05/2025,A,,50,", "31/05/2025,Carried forward,,,150"
    contents = read_statement(statement(*rows, header="Date,Details,Debit,Credit,Balance"))
    assert (len(contents.movements), contents.is_checked, contents.closing) == (1, True, 150)


def test_a_statement_headed_in_dollars_is_not_read_as_dong():
    data = statement("20/05/2025,A,,5000", header="Date,Details,Debit (USD),Credit (USD)")
    assert refusal_of(read_statement, data).numbers["currency"] == "USD"


def test_a_statement_in_thousands_is_not_read_as_dong():
    data = statement("20/05/2025,A,5000", header="Đơn vị tính: nghìn đồng\nNgày,Nội dung,Ghi có")
    assert refusal_of(read_statement, data).numbers["currency"] == "nghìn đồng"


def test_cr_or_dr_after_an_amount_gives_its_direction():
    rows = '19 May 2025,A,"2,000.00 DR",500.00 DR', '20 May 2025,B,"5,000.00 CR","4,500.00 CR"'
    assert changes(statement(*rows, header="Date,Particulars,Amount,Balance")) == [-2000, 5000]
