from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook
from pypdf import PdfReader

from accounts.core import clock
from accounts.ledger.models import Book
from tests.support.world import CORN, refusal_of, statement
from trading.markets.selectors import rulebook
from trading.orders.execution.corrections import take_over_error
from trading.orders.models import Break, Order
from trading.orders.terms import TimeInForce
from trading.settlement import files, member
from trading.settlement.books import differences
from trading.settlement.reconciliation import reconcile

NAME, MAY_20 = "=Nguyễn Thị Ướt Đẫm", date(2025, 5, 20)


@pytest.fixture
def account(world):
    """Bought 2 and sold 1 on a day that has closed."""
    world.decide("taxes", {"fee_percent": 10, "per_lot": 1000})
    world.decide("fees", {"product": "ZCE", "exchange": 100_000})
    account = world.customer(name=NAME)
    world.trade(account, 2, "450")
    world.trade(account, -1, "455")
    world.close_day(ZCEZ25="452")
    return account


def test_a_statement_has_the_days_money_and_its_margin_at_the_settlement_price(world, account):
    day = world.api(account.customer.user).get("statements/2025-05-20").json()
    shown = [
        day[name]
        for name in ("fees", "taxes", "realized_pnl", "closing_balance", "unrealized_pnl", "margin_ratio")
    ]
    assert shown == ["1050000", "108000", "6525000", "105367000", "2610000", "298.48"]
    assert list(differences()) == []


def test_a_month_adds_up_its_days_once_its_last_has_closed(world, account):
    api = world.api(account.customer.user)
    world.trade(account, -1, "449")
    for _ in range(7):
        world.close_day()
    assert api.get("statements/2025-05").status_code == 404
    world.close_day()

    month, days = api.get("statements/2025-05").json(), api.get("statements").json()["results"]
    assert (month["opening_balance"], month["daily_pnl"], month["realized_pnl"]) == (
        "0",
        "5220000",
        "5220000",
    )
    assert (len(month["trades"]), len(days), month["closing_balance"]) == (
        3,
        9,
        str(world.figures(account).balance),
    )


def test_its_files_are_in_vietnamese_keep_text_as_text_and_never_change(world, account):
    api = world.api(account.customer.user, language="vi")
    pdf = api.get("statements/2025-05-20.pdf", headers={"Accept": "application/pdf"}).content
    summary = load_workbook(BytesIO(api.get("statements/2025-05-20.xlsx").content)).worksheets[0]

    text = PdfReader(BytesIO(pdf)).pages[0].extract_text()
    assert all(each in text for each in (NAME, "Số dư cuối", "105.367.000", CORN))
    assert (summary["B3"].value, summary["B3"].data_type) == (NAME, "s")
    assert 105_367_000 in [cell.value for cell in summary["B"]]

    own = world.customer(kind="organization", proprietary=True)
    take_over_error(
        fill_id=account.fill_set.earliest("id").id, to_account_id=own.id, reason="Ours", by=world.staff
    )
    world.decide("rates", {"currency": "USD", "conversion": 30_000})
    world.close_day(ZCEZ25="400")
    assert api.get("statements/2025-05-20.pdf").content == pdf
    assert statement(account.id, date(2025, 5, 21)).unrealized_pnl == 55 * 50 * 30_000


def test_the_close_cancels_a_day_order_that_the_exchange_has_not_expired(world):
    account = world.customer()
    for lasting in (TimeInForce.DAY, TimeInForce.GTC):
        world.working(account, 1, "440", time_in_force=lasting)
    world.close_day()
    assert [order.pending_change for order in Order.objects.order_by("id")] == ["cancel", ""]


def test_customer_money_is_all_there_and_only_earned_fees_are_spare(world, account):
    for number, (kind, amount) in enumerate(
        [("to_mxv", 60_000_000), ("profit", 6_525_000), ("fees", 300_000), ("reserve_in", 10**9)]
    ):
        for _ in range(2):
            member.record_transfer(kind=kind, amount=amount, reference=f"T{number}", by=world.staff)
    books = member.books_on(date(2025, 5, 21))

    assert [-books.balances[book] for book in (Book.BANK, Book.MXV, Book.RESERVE)] == [
        40_000_000,
        66_225_000,
        10**9,
    ]
    assert (books.owed_to_customers, books.surplus) == (105_367_000, 750_000)
    assert member.books_on(MAY_20).balances[Book.MXV] == 0


@settings(max_examples=10, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.lists(st.tuples(st.integers(-3, 3).filter(bool), st.integers(1700, 1900), st.booleans()), max_size=5)
)
def test_whatever_is_traded_the_ledger_balances(world, steps):
    account = world.customer(10**10)
    for lots, quarters, closes in steps:
        price = Decimal(quarters) / 4
        world.trade(account, lots, price, "ZCEZ26")
        if closes:
            assert world.close_day(ZCEZ26=price) is None
            world.at(rulebook().next_open(rulebook().products["ZCE"], clock.now()).isoformat())
    assert (sum(member.books_on(date.max).balances.values()), list(differences())) == (0, [])


TRADES = """Số tài khoản;Mã hợp đồng;Mua/Bán;Khối lượng;Giá khớp
{0};ZCEZ25;Mua;1;450,00
{0};ZCEZ25;Mua;1;450
{0};zcez25;Bán;1;{1}
Tổng cộng;;;3;
"""


def compare(world, subject, text):
    return reconcile(subject=subject, trade_date=MAY_20, data=text.encode(), by=world.staff).differences


def test_a_file_that_agrees_opens_no_break(world, account):
    assert compare(world, "trades", TRADES.format(account.number, "455")) == []
    assert compare(world, "positions", f"account,contract,position\n{account.number},F.US.ZCEZ25,1\n") == []
    assert not Break.objects.exists()


def test_each_difference_is_named_in_a_break(world, account):
    trades = compare(world, "trades", TRADES.format(account.number, "455,25"))
    positions = compare(world, "positions", f"account,contract,side,lots\n{account.number},ZCEZ25,short,1\n")

    assert sorted((each["price"], each["ours"], each["theirs"]) for each in trades) == [
        ("455", 1, 0),
        ("455.25", 0, 1),
    ]
    assert ([(each["ours"], each["theirs"]) for each in positions], Break.objects.count()) == ([(1, -1)], 2)


def test_a_file_of_prices_gives_those_of_the_day_and_names_a_missing_one():
    text = "date,contract,settlement\n2020-04-17,CLEK20,18.27\n2020-04-20,CLEK20,-37.63\n2020-04-21,CLEK20,\n"
    assert files.settlement_prices(text.encode(), date(2020, 4, 20)) == {"CLEK20": Decimal("-37.63")}
    assert refusal_of(files.settlement_prices, text.encode(), date(2020, 4, 21)).numbers["line"] == 4
