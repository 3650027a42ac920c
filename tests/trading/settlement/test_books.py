import pytest
from django.db import connection

from trading.settlement.books import differences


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
    assert list(differences()) == []
    with connection.cursor() as cursor:
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE; SET LOCAL session_replication_role = replica")
        cursor.execute(damage)
    (found,) = differences()
    assert finding in found
