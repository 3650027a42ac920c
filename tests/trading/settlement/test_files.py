"""MXV's files, in the layouts in which they may come."""

from datetime import date
from decimal import Decimal
from pathlib import Path

import pytest

from tests.support.world import refusal_of
from trading.orders.models import Break
from trading.settlement import price_proposals
from trading.settlement.files import trade_lists
from trading.settlement.reconciliation import compare, reconcile

SAMPLES = Path(__file__).with_name("samples")
DAY = date(2026, 3, 2)
CORN, WHEAT = "ZCEK26", "ZWAK26"


def content(given):
    return given if "\n" in given else (SAMPLES / f"{given}.csv").read_text()


def codes(tally):
    return [each.code for each in tally.warnings] + [each.reason.code for each in tally.in_order()]


@pytest.fixture
def evening(world):
    world.at("2026-03-02T22:00+07:00")
    return world


PRICE_LISTS = {
    "prices_dash": ({"ZCEN26": "455.25", "LRCN26": "3850"}, ["no_price_given"]),
    "prices_unknown": ({"ZCEN26": "455.25"}, ["no_such_contract"]),
    "prices_title_other_day": ({"ZCEN26": "441.25"}, ["title_of_another_day"]),
    "Ngày 02 tháng 03 năm 2026\nIn lúc 03/03/2026\nMã HĐ,Giá TT\nZCEN26,441\n": ({"ZCEN26": "441"}, []),
    "symbol,settle\nZSEN26,1.102\nZCEN26,455.25\n": ({"ZSEN26": "1102", "ZCEN26": "455.25"}, []),
    "Symbol,Settlement (prev),Settle\nZCEN26,440,441\n": ({"ZCEN26": "441"}, []),
    "Mã HĐ,Giá thanh toán (hôm trước),Giá TT hôm nay\nZCEN26,440,441\n": ({"ZCEN26": "441"}, []),
    "Contract,Prior Settle,Last,Sett.\nZCEN26,440,442,441\n": ({"ZCEN26": "441"}, []),
    "symbol,settle\nLRCN26,3.850\n": ({}, ["ambiguous_number"]),
    "symbol,settle\nZCEK26,455,25\nZCEN26,abc\nZCEU26,1e99\nZCEZ26,10000000000\nZCEH27,460\nTotal,5\n": (
        {"ZCEH27": "460"},
        ["too_many_cells", "unreadable_number", "unreadable_number", "not_a_price", "total_row"],
    ),
    "symbol,settle\nZCEK26,455\nZCEN26,1\nZCEK26,455\nZCEN26,2\n": (
        {"ZCEK26": "455"},
        ["rows_disagree", "repeated_row", "rows_disagree"],
    ),
    "date,symbol,settle\n27/02/2026,ZCEK26,1\n02/03/2026,ZCEK26,2\n": ({"ZCEK26": "2"}, ["of_another_day"]),
}


def test_a_list_of_prices_gives_what_it_can_and_lists_the_rest(evening):
    evening.price("1100", "ZSEN26")
    for given, (prices, left_out) in PRICE_LISTS.items():
        found, tally = price_proposals.read_file(trade_date=DAY, data=content(given).encode())
        expected = {code: Decimal(price) for code, price in prices.items()}
        assert (found, tally.taken, codes(tally)) == (expected, len(prices), left_out), given


@pytest.fixture
def books(evening):
    """A closed day. Gives a file's bytes, with the samples' accounts changed to those that traded."""
    first, fourth = (evening.customer(10**10) for _ in range(2))
    evening.trade(first, 2, "450.25", CORN)
    evening.trade(fourth, 2, "560.25", WHEAT)
    evening.trade(fourth, -2, "494.75", WHEAT)
    evening.close_day(ZCEK26="450.25", ZWAK26="494.75")

    def file(given):
        text = content(given).replace("999C0000002", "SECOND").replace("999C0000003", "THIRD")
        text = text.replace("999C0000001", "{0}").replace("999C0000004", "{1}")
        return text.format(first.number, fourth.number).encode()

    return file


def table(header, *rows):
    """Our three trades, each followed by its own cells."""
    trades = ("{0},ZCEK26,450.25", "{1},ZWAK26,560.25", "{1},ZWAK26,494.75")
    return "\n".join([f"TKGD,Mã HĐ,Giá,{header}", *map(",".join, zip(trades, rows, strict=True)), ""])


SAME = table("Chiều,KL", "Mua,2", "Mua,2", "Bán,2")
DATED = table("Chiều,KL,Ngày GD", *(f"{side},2,02/03/2026" for side in ("Mua", "Mua", "Bán")))
EXTRA = "SECOND,ZCEK26,450,Mua"
TRADES = {  # Rows taken, (ours, theirs) of each difference, what is left out, and whether it agrees.
    "trades_cong_ty_name_first": (5, [(0, 50), (0, 5)], [], False),
    "trades_after_midnight": (4, [(0, 50)], [], False),
    "trades_bs": (3, [], [], True),
    "trades_buy_sell_columns": (3, [], [], True),
    table("Chiều,KL", "M,2", "M,2", "B,2"): (3, [], [], True),
    table("Hướng,KL", "Buy,2", "Buy,2", "Sell,2"): (3, [], [], True),
    table("Qty", "2", "2", "-2"): (3, [], [], True),
    table("Bought,Sold", "2,0", "2,-", ",2"): (3, [], [], True),
    f"{SAME}Tổng cộng,,,,6\nNgười lập biểu\n": (3, [], ["total_row", "note_row"], True),
    f"{SAME}{EXTRA},năm\n": (3, [], ["unreadable_number"], False),
    f"{SAME}{EXTRA},5,0\n": (3, [], ["too_many_cells"], False),
    f"{SAME}SECOND;ZCEK26;450;Mua;5\n": (3, [], ["empty_cell"], False),
    f"{EXTRA},5\n{SAME}": (3, [], ["above_the_header"], False),
    f"Exported: 2026-03-03\n{SAME}": (3, [], [], True),
    table("Qty", "2E+00", "2.0E+00", "-2E+00"): (3, [], [], True),
    f"Phiên 27/02/2026\n{SAME}": (3, [], ["title_of_another_day"], False),
    f"{DATED}{EXTRA},5,03/03/2026 09:00\n": (3, [], ["of_another_day"], True),
    f"{DATED}{EXTRA},5,2026-03-02T17:30:00Z\n": (4, [(0, 5)], [], False),
    f"{DATED}{EXTRA},5,03/03/2026\n": (3, [], ["session_unknown"], False),
    table("Side,Qty,Status", "B,2,Cancelled", "B,2,", "S,2,"): (2, [(2, 0)], ["cancelled_trade"], False),
}
POSITIONS = {
    "held_bs_column": (1, [(2, -2)], [], False),
    "Account,Symbol,Trạng thái,KL\n{0},ZCEK26,Short,2\n": (1, [(2, -2)], [], False),
    "Account,Symbol,Long,Short\n{0},ZCEK26,3,1\n": (1, [], [], True),
    "Account,Symbol,Chiều,KL\n{0},ZCEK26,B,2\n": (0, [(2, 0)], ["buy_or_ban"], False),
    "Account,Symbol,Net,Date\n{0},ZCEK26,2,\nTHIRD,ZCEK26,1,27/02/2026\n": (1, [], ["of_another_day"], False),
}


@pytest.mark.parametrize(("subject", "files"), [("trades", TRADES), ("positions", POSITIONS)])
def test_a_file_agrees_only_if_all_of_it_was_compared(books, subject, files):
    for given, expected in files.items():
        done = compare(subject=subject, trade_date=DAY, data=books(given))
        differences = [(each["ours"], each["theirs"]) for each in done.differences]
        assert (done.rows, differences, codes(done.tally), done.agrees) == expected, given


def test_a_file_that_was_not_fully_compared_opens_a_break_that_says_why(world, books):
    done = reconcile(subject="trades", trade_date=DAY, data=books(f"{SAME}{EXTRA},năm\n"), by=world.staff)
    done.refresh_from_db()
    assert (done.agrees, "năm" in Break.objects.get().evidence) == (False, True)


def test_trades_with_no_side_at_all_are_refused(books):
    data = books(table("KL", "2", "2", "2"))
    assert refusal_of(compare, subject="trades", trade_date=DAY, data=data).code == "missing_columns"


def test_a_price_that_a_statement_has_used_is_left_out_of_a_list(books):
    found, tally = price_proposals.read_file(trade_date=DAY, data=b"symbol,settle\nZCEK26,451\nZCEN26,460")
    assert (found, codes(tally)) == ({"ZCEN26": 460}, ["price_settled"])


@pytest.mark.parametrize(
    "header",
    [
        "Account,Symbol,Side,Qty,Filled,Limit Price,Avg Price",
        "TK,Mã HĐ,M/B,KL đặt,KL khớp,Giá đặt,Giá khớp TB",
    ],
)
def test_a_list_of_orders_gives_what_was_filled_and_its_subtotals_are_no_faults(evening, header):
    rows = ["999C0000001,ZCEK26,Mua,5,2,451,450.25", "Cộng TK 999C0000001,,,5,2", "Tổng cộng: 1 lệnh,,,5,2"]
    found, tally = trade_lists.read("\n".join([header, *rows]).encode(), DAY, trades=True)
    assert found == {("999C0000001", CORN, "buy", Decimal("450.25")): 2}
    assert codes(tally) == ["total_row", "total_row"]
