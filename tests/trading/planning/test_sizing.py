from decimal import Decimal

import pytest

from tests.support import earning
from tests.support.world import CORN
from trading.markets.quote import book_side


@pytest.fixture
def size(world):
    api = world.api(world.customer().customer.user)
    asked = {"contract": CORN, "side": "buy", "stop_loss": "440", "risk": "50000000"}
    return lambda **changes: api.post("orders/size", asked | changes).json()


def test_the_loss_that_is_foreseen_is_what_the_stop_then_costs(world, size):
    found, account = size(), world.customer(500_000_000)
    assert (found["quantity"], found["loss"]) == (3, "41250000")
    world.trade(account, 3, "450")
    world.trade(account, -3, "440")
    assert world.figures(account).equity == 500_000_000 - 41_250_000


@pytest.mark.parametrize(
    ("changes", "lots"),
    [
        ({"risk": "41250000"}, 3),
        ({"risk": "41249999"}, 2),
        ({"risk": "13749999"}, 0),
        ({"risk": "900000000000"}, 100),
        ({"side": "sell", "stop_loss": "455"}, 6),
        ({"entry_price": "442"}, 15),
        ({"entry_price": "-1", "stop_loss": "-11"}, 3),
    ],
)
def test_the_size_is_the_most_lots_within_the_risk_and_the_order_limit(size, changes, lots):
    assert size(**changes)["quantity"] == lots


def test_the_fees_are_those_of_the_accounts_plan(world):
    account = world.customer()
    earning.put_on(earning.plan(fee=300_000), account)
    asked = {"contract": CORN, "side": "buy", "stop_loss": "440", "risk": "50000000"}
    assert world.api(account.customer.user).post("orders/size", asked).json()["loss"] == "40950000"


def test_a_market_order_is_priced_as_deep_as_it_goes(world, size):
    world.price("450", **book_side("ask", [(Decimal("450.25"), 2), (Decimal(455), 9)]))
    assert (size()["quantity"], size()["entry_price"]) == (2, "450.25")


def test_what_cannot_be_sized_is_refused_with_its_cause(size):
    refused = [size(stop_loss="450"), size(side="sell"), size(contract="ZSEX25"), size(contract="NONE")]
    assert [each["code"] for each in refused] == [
        "bracket_side",
        "bracket_side",
        "stale_price",
        "unknown_contract",
    ]
    assert list(size(risk="0")["errors"]) == ["risk"]
