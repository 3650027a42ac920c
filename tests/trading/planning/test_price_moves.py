import pytest

from tests.support.world import CORN

SOY = "ZSEX25"


@pytest.fixture
def api(world):
    account = world.customer(250_000_000)
    world.trade(account, 2)
    world.trade(account, -1, "1000", SOY)
    return world.api(account.customer.user)


@pytest.mark.parametrize(
    ("query", "prices", "change"),
    [
        ({}, {CORN: "427.50", SOY: "950.00"}, "6525000"),
        ({"by_side": "true"}, {CORN: "427.50", SOY: "1050.00"}, "-123975000"),
        ({"contract": CORN}, {CORN: "427.50"}, "-58725000"),
    ],
)
def test_a_move_shows_the_account_as_it_is_once_prices_get_there(world, api, query, prices, change):
    move = {each["percent"]: each for each in api.get("account/price-moves", query).json()["results"]}["-5"]
    assert ({each["contract"]: each["price"] for each in move["prices"]}, move["equity_change"]) == (
        prices,
        change,
    )
    for contract, price in prices.items():
        world.price(price, contract)
    real = api.get("account").json()
    assert move["account"] == {name: real[name] for name in move["account"]}


def test_a_contract_that_is_not_held_is_refused(api):
    assert api.get("account/price-moves", {"contract": "ZWAZ25"}).json()["code"] == "no_position"
