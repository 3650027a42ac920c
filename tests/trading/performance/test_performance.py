import random
from datetime import date
from decimal import Decimal
from io import BytesIO

import pytest
from openpyxl import load_workbook

from accounts.customers.models import Account
from tests.support.world import CORN, statement
from trading.orders.execution import corrections
from trading.orders.models import Fill
from trading.performance import closed_trades, selectors
from trading.risk import forced_closes

RUBBER = "TRUV25"
WEDNESDAY = date(2025, 5, 21)


@pytest.fixture
def account(world):
    return world.customer(10**10)


def odd_rates(world, usd=26_111):
    """Three different rates, none of which gives a whole dong."""
    world.decide(
        "rates",
        {"currency": "USD", "conversion": f"{usd}.37", "profit": f"{usd - 90}.11", "loss": f"{usd + 70}.73"},
        {"currency": "JPY", "conversion": "187.31", "profit": "185.17", "loss": "189.93"},
    )


def rows(api, *names, path="closed-trades"):
    return [tuple(row[name] for name in names) for row in api.get(path).json()["results"]]


def test_a_closing_fill_gives_a_row_for_each_opening_fill_that_it_used(world, account):
    for lots, price in ((2, "450"), (3, "452"), (-4, "455"), (-3, "451"), (1, "449.5")):
        world.trade(account, lots, price)
    api = world.api(account.customer.user)

    assert rows(api, "side", "quantity", "open_price", "close_price", "realized_pnl", "fees") == [
        ("sell", 1, "451.00", "449.50", "1957500", "700000"),
        ("buy", 1, "452.00", "451.00", "-1305000", "700000"),
        ("buy", 2, "452.00", "455.00", "7830000", "1400000"),
        ("buy", 2, "450.00", "455.00", "13050000", "1400000"),
    ]
    first = api.get("closed-trades?limit=3").json()
    assert rows(api, "id", path=first["next"].partition("/api/v1/")[2]) == [(1,)]
    assert rows(api, "id", path="closed-trades?since=2025-05-21") == []
    assert rows(world.api(world.customer().customer.user), "id") == []
    assert api.get("performance?since=yesterday").status_code == 400


def test_the_list_and_the_summary_agree_on_a_trade_of_an_evening_session(world, account):
    world.at("2025-05-20T15:30+07:00")
    for lots, price in ((1, "320"), (-1, "321")):
        world.trade(account, lots, price, "TRUV25")
    api = world.api(account.customer.user)
    assert rows(api, "trade_date", path="closed-trades?until=2025-05-20") == [("2025-05-21",)]
    assert len(selectors.performance(account_id=account.id, until=date(2025, 5, 20)).trades) == 1


@pytest.mark.parametrize("seed", range(3))
def test_trades_days_and_products_add_up_to_the_statements(world, account, seed):
    dice, days = random.Random(seed), []
    world.price("300", RUBBER)
    for day in range(3):
        odd_rates(world, 26_111 + 37 * day)
        for _ in range(6):
            contract, price = dice.choice([(CORN, Decimal(450)), (RUBBER, Decimal(300))])
            world.trade(account, dice.choice([-3, -2, -1, 1, 2, 3]), price + dice.randint(-4, 4), contract)
        if day < 2:
            days.append(date(2025, 5, 20 + day))
            assert not world.close_day(**{CORN: "451", RUBBER: "299"})
    found, figures = selectors.performance(account_id=account.id), world.figures(account)

    for day in days:
        paid = sum(each.realized_pnl for each in found.trades if each.trade_date == day)
        assert paid == statement(account.id, day).realized_pnl
    assert found.net_pnl == sum(each.net_pnl for each in found.products) == figures.balance - 10**10
    assert found.realized_pnl == sum(each.realized_pnl for each in found.trades)
    assert found.total_pnl == figures.equity - 10**10


def test_a_trade_cancelled_after_its_day_closed_leaves_the_list_and_the_totals_still_agree(world, account):
    odd_rates(world)
    world.trade(account, 2, "450")
    world.trade(account, -1, "455")
    wrong = Fill.objects.get(order=world.trade(account, -1, "458"))
    world.close_day(ZCEZ25="452")
    odd_rates(world, 27_000)
    own = world.customer(kind="organization")
    Account.objects.filter(id=own.id).update(number="999P0000001")
    corrections.take_over_error(
        fill_id=wrong.id, to_account_id=own.id, reason="A dealer's slip", by=world.staff
    )
    world.close_day(ZCEZ25="452")
    found = selectors.performance(account_id=account.id)

    assert [each.close_price for each in found.trades] == [455]
    assert found.realized_pnl == found.trades[0].realized_pnl == found.products[0].realized_pnl
    answer = world.api(account.customer.user).get("statements/2025-05-21").json()
    assert [each["currency"] for each in answer["conversions"]] == ["USD", None]
    assert sum(int(each["amount"]) for each in answer["conversions"]) == int(answer["realized_pnl"])


def test_todays_pnl_starts_from_the_last_close_and_ignores_deposits(world, account):
    world.trade(account, 2, "450")
    world.close_day(ZCEZ25="455")
    world.deposit(account, 5_000_000)
    world.trade(account, -1, "457")
    api = world.api(account.customer.user)

    today, figures = api.get("account/today").json(), api.get("account").json()
    assert int(today["total_pnl"]) == 2 * 2 * 1_305_000 - 350_000
    assert figures["unposted"] == today["net_pnl"]


def test_the_drawdown_is_the_largest_fall_from_a_peak(world, account):
    world.trade(account, 1, "450")
    for price in ("460", "452", "455"):
        world.close_day(ZCEZ25=price)
    world.trade(account, -1, "449")
    world.trade(account, 1, "449")
    world.trade(account, -1, "451")
    found = selectors.performance(account_id=account.id)

    assert found.drawdown == 9 * 1_305_000 + 3 * 350_000
    assert (found.win_rate, found.average_win, found.average_loss) == (50, 1_910_000, -2_005_000)
    assert (
        selectors.performance(account_id=account.id, since=WEDNESDAY, until=WEDNESDAY).total_pnl
        == -10_440_000
    )


def test_a_statement_gives_the_rate_and_marks_a_forced_trade(world, account):
    world.trade(account, 1, "450")
    forced_closes.order(
        account_id=account.id,
        ground="violation",
        contract=CORN,
        keep_lots=0,
        reason="Art. 40",
        by=world.staff,
    )
    world.fill_forced(account, "448")
    world.close_day(ZCEZ25="448")
    api = world.api(account.customer.user)

    assert [each.is_forced for each in closed_trades.of(account_id=account.id)] == [True]
    book = load_workbook(BytesIO(api.get("statements/2025-05-20.xlsx").content))
    heads, _, forced = book["Trades"].values
    assert (heads[5], forced[2], *forced[5:]) == (
        "Fees and taxes (VND)",
        "Sell (Forced)",
        350_000,
        -100,
        "USD",
    )
    assert list(book["Realised P&L in VND"].values)[1][1:] == ("USD", -100, 26_100, -2_610_000)
    book = load_workbook(BytesIO(api.get("performance.xlsx").content))
    assert list(book["By product"].values)[1:] == [
        (name, -2_610_000, 700_000, -3_310_000) for name in ("ZCE", "Total")
    ]
    assert list(book["Closed trades"].values)[1][-3:] == (-2_610_000, 700_000, -3_310_000)
