import pytest

from accounts.customers.models import Customer
from accounts.funding.bank.payers import is_holder
from accounts.funding.bank.reports import Report
from accounts.funding.bank.suggestions import suggest
from accounts.funding.bank.transfers import Transfer
from accounts.funding.memos import may_lack_a_digit
from tests.support.bank import HOLDERS, cash, imported, outcomes, payers, sample, statement

COMPANY = "Công ty TNHH Một thành viên Thương mại Dịch vụ Ví Dụ Xanh"


@pytest.fixture
def holders(world):
    accounts = payers(world, HOLDERS)
    Customer.objects.filter(id=accounts[0].customer_id).update(id_number="099000000101")
    return accounts


@pytest.mark.parametrize(
    ("payer", "holder"),
    [
        ("DANG VAN MAU", "Đặng Văn Mẫu"),
        ("MAU VAN DANG", "Đặng Văn Mẫu"),
        ("Van Mau, DANG", "Đặng Văn Mẫu"),
        ("DANGVANMAU", "Đặng Văn Mẫu"),
        ("ONG DANG VAN MAU", "Đặng Văn Mẫu"),
        ("0000000011 DANG VAN MAU - SAMPLE BANK", "Đặng Văn Mẫu"),
        ("NGUYEN THI PHUONG TH", "Nguyễn Thị Phương Thử"),
        ("CTY TNHH MTV TMDV VI DU XANH", COMPANY),
        ("CT TNHH TM & DV VI DU X", COMPANY),
        ("CTCP MAU", "Công ty Cổ phần Mẫu"),
        ("MAU CO., LTD", "Công ty TNHH Mẫu"),
        ("CONG TY MAU", "Công ty TNHH Mẫu"),
    ],
)
def test_the_holder_is_known_however_the_bank_writes_the_name(payer, holder):
    assert is_holder(payer, holder)


@pytest.mark.parametrize(
    ("payer", "holder"),
    [
        ("LE VAN AN", "Lê Văn Anh"),
        ("LE THI LAN", "Lê Thị Lan Anh"),
        ("LE THI LAN ANH", "Lê Thị Lan"),
        ("LE ANH VAN", "Lê Văn Anh"),
        ("KHACH THU 1234", "Khách Thử 1235"),
        ("NGUYEN VAN MAU", "Công ty TNHH Nguyễn Văn Mẫu"),
        ("CTCP MAU", "Công ty TNHH Mẫu"),
        ("CONG TY TNHH MTV THUONG MAI DICH VU", COMPANY),
        ("CONG TY TNHH MTV THUONG MAI DICH", COMPANY),
        ("CONG TY CO PHAN MAU", "Công ty Cổ phần Mẫu Xanh"),
    ],
)
def test_a_like_name_is_not_the_holder(payer, holder):
    assert not is_holder(payer, holder)


@pytest.mark.parametrize(
    ("memo", "is_unsure"),
    [
        ("999C00000 20 trieu", True),
        ("999C0000 500k", True),
        ("999C000000\n5.000.000", True),
        ("999C000000\n1 bo sung", False),
        ("999C000000 1", False),
        ("999C000 0001-260226", False),
        ("999C0000001 2 trieu", False),
    ],
)
def test_digits_after_a_break_may_be_other_text(memo, is_unsure):
    assert may_lack_a_digit(memo) == is_unsure


def test_each_memo_is_matched_or_waits_with_its_owner_suggested(world, holders):
    lines = {item.line: item for item in imported(world, sample("memos.csv")).lines}
    assert {(lines[n].outcome, lines[n].account) for n in range(2, 16)} == {("matched", "999C0000001")}
    for number in range(16, 27):
        assert (lines[number].outcome, lines[number].suggestions[0].account) == ("unmatched", "999C0000001")
    assert [lines[n].finding for n in (27, 28, 30)] == ["unsure_number", "unsure_number", "returned"]
    assert (lines[29].outcome, lines[29].holder) == ("matched", "Công ty TNHH Mẫu")


def test_a_credit_from_another_payer_waits_and_a_second_payment_is_flagged(world, holders):
    report = imported(world, sample("bank_wrong_payer_double_payment.csv"))
    assert [item.finding for item in report.lines] == ["matched", "no_account", "other_payer", "no_account"]
    assert [each.account for each in report.lines[2].suggestions] == ["999C0000001", "999C0000002"]
    assert report.ignored[1].finding == "paid_twice"
    assert cash() == [0, 0, 0, 150_000_000]
    assert Report.load(report.stored()) == report


def test_the_same_transfers_in_every_format_are_credited_once(world, holders):
    assert imported(world, sample("mt940.sta")).counts() == {"matched": 2, "unmatched": 1}
    for name in ("camt053.xml", "tpbank_2.xlsx", "mb_biz.xlsx", "vib_detail.xlsx", "vcb_cashup.xlsx"):
        imported(world, sample(name))
    assert cash() == [50_000_000, 1_250_000_000, 0, 0]


def test_a_memo_cut_short_by_another_format_is_not_credited_again(world, holders):
    memo = "MBVCB.123456.654321.NOP KQ 999C0000001.CT tu 0000000011"
    assert outcomes(world, f"20/05/2025,500,{memo}") + outcomes(world, f"20/05/2025,500,{memo[:45]},FT1") == [
        "matched",
        "unmatched",
    ]


def test_a_line_credited_before_payers_were_read_is_still_a_duplicate(world, holders):
    row = "20/05/2025,500,NOP KQ 999C0000002"
    outcomes(world, row)
    again = imported(world, statement(f"{row},NGUYEN VAN MAU", header="Ngày,Ghi có,Nội dung,Người chuyển"))
    assert (again.counts(), cash()[1]) == ({"duplicate": 1}, 500)


def test_a_credit_that_the_bank_took_back_waits(world, holders):
    rows = [f"20/05/2025,{amount},NOP KQ 999C0000001,FT{n}" for amount, n in ((500, 1), (500, 2), (-500, 2))]
    report = imported(world, statement(*rows))
    assert [item.finding for item in (*report.lines, *report.ignored)] == [
        "matched",
        "reversed",
        "credit_reversed",
    ]


def test_suggestions_take_the_same_few_queries_for_any_number_of_lines(
    holders, django_assert_max_num_queries
):
    bank_account = holders[2].customer.bank_account.number
    transfers = [
        Transfer(None, 1, "chuyen tien", payer="CTY MAU"),
        Transfer(None, 1, f"CT tu {bank_account}"),
        Transfer(None, 1, "HO SO PHAM THI nop 999C0000005"),
    ]
    with django_assert_max_num_queries(5):
        found = suggest(transfers * 20)
    assert [[each.account[-1] for each in line] for line in found[:3]] == [["2"], ["3"], ["4"]]
    assert found[2][0].grounds == ["name", "near_number"]


@pytest.mark.parametrize(
    "title", ["Họ tên người chuyển", "Tên TK chuyển", "Tên khách hàng chuyển", "From account name", "Debtor"]
)
def test_a_stranger_is_seen_under_any_heading_for_the_payer(world, holders, title):
    row = "20/05/2025,500,NOP KQ 999C0000001,TONG VAN THU"
    imported(world, statement(row, header=f"Ngày,Ghi có,Nội dung,{title}"))
    assert not any(cash())


def test_a_stranger_is_seen_in_the_banks_ending_of_a_memo(world, holders):
    memo = "MBVCB.1.NOP KQ 999C0000001.CT tu 0000000011 {} toi 0000000001 CONG TY MAU"
    stranger, holder = memo.format("TONG VAN THU"), memo.format("NGUYEN VAN MAU")
    outcomes(world, f"20/05/2025,500,{stranger},FT1", f"20/05/2025,70,{holder},FT2")
    assert cash() == [70, 0, 0, 0]


def test_a_whole_name_is_not_taken_for_a_longer_one_cut_short():
    assert not is_holder("NGUYEN THI NGOC LAN", "Nguyễn Thị Ngọc Lan Anh")
