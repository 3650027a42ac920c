import pytest
from django.db import connection

from tests.trading.orders.execution.test_corrections import change
from trading.settlement import realized
from trading.settlement.books import differences


def damaged(sql):
    assert list(differences()) == []
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET LOCAL session_replication_role = replica")
        cursor.execute(sql)
    return list(differences())


@pytest.mark.parametrize(
    ("damage", "finding"),
    [
        ("UPDATE customers_account SET cash = cash + 1", "cash is 100000001, the ledger gives 100000000"),
        ("UPDATE ledger_posting SET amount = 1 WHERE book = 'bank'", "add up to 100000001"),
        ("UPDATE funding_deposit SET amount = 1", "deposit total is 1, the ledger gives 100000000"),
        (
            "UPDATE positions_position SET lots = 3",
            "ZCEZ25 is +3 costing 450 (+1 at 450), the fills give +1 at 450",
        ),
        ("DELETE FROM positions_position", "ZCEZ25 is flat, the fills give +1 at 450"),
        ("UPDATE orders_fill SET realized_pnl = 0", "realised 0, not 250"),
        ("UPDATE orders_fill SET posted_on = trade_date", "fees total is -1050000, the ledger gives 0"),
        ("UPDATE orders_order SET filled_quantity = 2", "has 2 lots filled, its fills give 1"),
    ],
)
def test_each_difference_is_named(world, damage, finding):
    account = world.customer()
    world.trade(account, 2, "450")
    world.trade(account, -1, "455")
    (found,) = damaged(damage)
    assert finding in found


ON_THE_21ST = "WHERE trade_date = '2025-05-21'"


@pytest.mark.parametrize(
    ("damage", "finding"),
    [
        (
            f"UPDATE settlement_statement SET unrealized_pnl = unrealized_pnl + 1 {ON_THE_21ST}",
            "equity on the statement of 2025-05-21 is 109390001, the fills and the ledger give 109390000",
        ),
        (
            "UPDATE settlement_statement SET unrealized_pnl = 0, "
            f"closing_balance = closing_balance + unrealized_pnl {ON_THE_21ST}",
            "closing balance on the statement of 2025-05-21 is 109390000",
        ),
        (
            f"UPDATE settlement_statement SET positions = '[]' {ON_THE_21ST}",
            "holds nothing, the fills give ZCEZ25 +1",
        ),
        (f"UPDATE markets_settlementprice SET price = 454 {ON_THE_21ST}", "has ZCEZ25 at 453, not 454"),
        (f"DELETE FROM settlement_statement {ON_THE_21ST}", "there is no statement of 2025-05-21"),
    ],
)
def test_each_wrong_statement_is_named(world, damage, finding):
    account = world.customer()
    world.trade(account, 2, "450")
    world.trade(account, -1, "455")
    for price in ("452", "453", "454"):
        world.close_day(ZCEZ25=price)
    (found,) = damaged(damage)
    assert found.startswith(account.number)
    assert finding in found


@pytest.fixture
def as_released(monkeypatch):
    """The first release's day close, which posted each fill as it was booked, at the rates of the day."""

    def close_day(world, **prices):
        with monkeypatch.context() as patch:
            patch.setattr(realized, "is_out_of_order", lambda *_: False)
            patch.setattr(realized, "corrects_a_closed_day", lambda *_: False)
            world.close_day(**prices)

    return close_day


def test_a_statement_that_took_in_the_next_days_trade_is_found(world, as_released):
    world.at("2026-03-03T10:00+07:00")
    account = world.customer()
    purchase = world.trade(account, 1, "350", "TRUN26")
    world.at("2026-03-03T16:00+07:00")
    world.trade(account, -1, "360", "TRUN26")
    change(purchase)
    as_released(world, TRUN26="350")
    as_released(world, TRUN26="360")
    assert [each.partition(" of ")[2] for each in differences()] == [
        "2026-03-03 is 90650000, the fills and the ledger give 100000000",
        "2026-03-04 is 90300000, the fills and the ledger give 99650000",
    ]


def test_the_first_releases_late_fills_and_corrections_agree_where_their_equity_was_right(world, as_released):
    world.decide("rates", {"currency": "JPY", "conversion": 187, "profit": 186, "loss": 188})
    account = world.customer()
    world.at("2025-05-20T16:00+07:00")
    sale = world.trade(account, -1, "360", "TRUU25")
    world.at("2025-05-20T10:00+07:00")
    world.trade(account, 2, "350", "TRUU25")
    as_released(world, TRUU25="351")
    as_released(world, TRUU25="352")
    change(sale)
    as_released(world, TRUU25="353")
    assert list(differences()) == []
