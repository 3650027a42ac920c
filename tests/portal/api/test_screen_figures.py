"""What the screen is told so that it need not guess."""

import json

import pytest

from accounts.core import clock
from accounts.notices.models import Delivery
from portal.stream.ticker import Ticker
from tests.support.world import CORN
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.risk.selectors import stored


def test_the_account_names_the_warning_level(world):
    world.decide("policy", {"warning_percent": 130})
    levels = world.api(world.customer().customer.user).get("account").json()["levels"]
    assert levels == {"warning": "130.00", "call": "100.00", "cancel": "70.00", "liquidate": "40.00"}


@pytest.mark.parametrize(
    ("contract", "price", "lots", "cash", "reached"),
    [
        (CORN, "450", 1, 650_000_000, []),
        (CORN, "450", 1, 620_000_000, ["call"]),
        (CORN, "450", -1, 650_000_000, ["call", "cancel", "liquidate"]),
        ("CLEZ25", "5", 1, 650_000_000, ["call", "cancel", "liquidate"]),
        ("CLEZ25", "60", 1, 9_000_000_000, []),
    ],
)
def test_a_level_that_the_price_cannot_reach_has_no_price(world, contract, price, lots, cash, reached):
    account = world.customer(cash)
    world.trade(account, lots, price, contract)
    (position,) = world.api(account.customer.user).get("positions").json()["results"]
    assert [level for level, price in position["level_prices"].items() if price] == reached
    quotes = prices.latest([contract])
    ticked = Ticker(stored([account.id])[account.id], rulebook(), quotes, clock.now()).positions_at(quotes)
    assert json.dumps(position["level_prices"], separators=(",", ":")) in repr(ticked)


def test_a_product_names_its_expiring_months_and_itself_in_both_languages(world):
    api = world.api(world.customer().customer.user)
    assert api.get("products/ZCE").json()["expiring"] == []
    world.at("2025-07-01T10:00+07:00")
    corn = api.get("products/ZCE").json()
    assert (corn["contracts"][0], corn["expiring"], corn["names"]) == ("ZCEN25", ["ZCEN25"], ["Ngô", "Corn"])


@pytest.mark.parametrize(("lots", "duty"), [(2, "take"), (-2, "make")])
def test_a_registration_for_delivery_is_valued_first_and_each_change_is_mailed_once(world, lots, duty):
    account = world.customer()
    world.trade(account, lots)
    api, path = world.api(account.customer.user), f"positions/{CORN}/delivery"
    asked = api.get(path, {"quantity": 2}).json()
    assert (asked["value"], asked["margin"], asked["is_purchase"]) == ("1174500000", "144698400", lots > 0)
    assert api.get(path, {"quantity": 3}).json()["code"] == "more_than_held"
    assert api.get("positions").json()["results"][0]["delivery_quantity"] == 0

    for quantity in (2, 2, 0, 0):
        assert api.post(path, {"quantity": quantity}).status_code == 200
    told = world.notices(account, "delivery_registered")
    assert [(each.because, each.values.get("value")) for each in told] == [
        (duty, "1174500000"),
        ("withdrawn", None),
    ]
    assert Delivery.objects.filter(notice__in=told, channel="email").count() == 2
