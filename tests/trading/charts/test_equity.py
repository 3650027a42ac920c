from tests.support.world import CORN


def test_each_closed_day_has_the_equity_of_its_statement(world):
    account = world.customer()
    api = world.api(account.customer.user)
    assert api.get("account/equity").json()["results"] == []
    world.close_day()
    world.trade(account, 1)
    world.close_day(**{CORN: "460"})
    world.deposit(account, 5_000_000)
    closes = api.get("account/equity").json()["results"]
    assert [close["equity"] for close in closes] == ["100000000", "112700000"]
    for close in closes:
        statement = api.get(f"statements/{close['trade_date']}").json()
        assert (close["balance"], close["equity"]) == (statement["closing_balance"], statement["equity"])
