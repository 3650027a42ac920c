from decimal import Decimal

from tests.support.world import CORN


def test_the_margin_after_a_trade_is_what_the_account_then_shows(world):
    account = world.customer(cash=500_000_000)
    api = world.api(account.customer.user)
    world.trade(account, 2)
    stakes = api.get(f"contracts/{CORN}/stakes", {"lots": [3, -2]}).json()
    (position,), before = api.get("positions").json()["results"], api.get("account").json()
    world.trade(account, 3)
    after = api.get("account").json()
    assert stakes["required_margins"] == {"3": after["required_margin"], "-2": "0"}
    assert 3 * int(stakes["charges"]) == int(before["balance"]) - int(after["balance"])
    assert (stakes["quantity"], stakes["point_value"]) == (2, "1305000")
    assert Decimal(stakes["cost"]) == 2 * Decimal(position["average_price"])


def test_a_bad_query_is_named(world):
    api = world.api(world.customer().customer.user)
    for lots in (["x"], [10**7], [1] * 51):
        assert list(api.get(f"contracts/{CORN}/stakes", {"lots": lots}).json()["errors"]) == ["lots"]
    assert api.get("contracts/NOPE/stakes").status_code == 404


def test_fills_can_be_asked_for_by_contract(world):
    account = world.customer()
    api = world.api(account.customer.user)
    world.trade(account, 1)
    assert [len(api.get("fills", {"contract": code}).json()["results"]) for code in (CORN, "ZSEX25")] == [
        1,
        0,
    ]
