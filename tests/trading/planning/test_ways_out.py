import random
from decimal import Decimal

import pytest

from tests.support import earning
from tests.support.world import CORN
from trading.markets.quote import book_side
from trading.orders.models import Order
from trading.risk.ladder import assess
from trading.risk.models import MarginCall

SOY, RUBBER = "ZSEX25", "TRUV25"


def ways(world, account):
    return world.api(account.customer.user).get("account/ways-out").json()


def quote(world, contract, price, gap="0.25"):
    price, gap = Decimal(price), Decimal(gap)
    world.price(price, contract, bid=price - gap, bid_size=99, ask=price + gap, ask_size=99)


def take(world, account, closes):
    """Send each close as the screen does. The exchange fills it at the price foreseen, its new last price."""
    for each in closes:
        body = {"client_order_id": each["contract"], "quantity": each["quantity"]}
        reply = world.api(account.customer.user).post(f"positions/{each['contract']}/close", body)
        (order,) = reply.json()["results"]
        world.send()
        world.report(Order.objects.get(id=order["id"]), "filled", fill=(each["quantity"], each["price"]))
        world.price(each["price"], each["contract"])


def call_status(account):
    assess(account_id=account.id)
    return MarginCall.objects.get(account=account).status


@pytest.fixture
def called(world):
    """Long 5 of corn at 450, now at 440."""
    account = world.customer(200_000_000)
    world.trade(account, 5)
    quote(world, CORN, "440")
    assert call_status(account) == "open"
    return account


def test_the_deposit_ends_the_call_and_a_dong_less_does_not(world, called):
    assert ways(world, called)["deposit"] == "47873000"
    world.deposit(called, 47_872_999)
    assert call_status(called) == "open"
    world.deposit(called, 1)
    assert call_status(called) == "met"
    assert (ways(world, called)["deposit"], ways(world, called)["closes"]) == ("0", [])


@pytest.mark.parametrize(("lots", "status"), [(2, "met"), (1, "open")])
def test_the_closes_end_the_call_and_a_lot_fewer_does_not(world, called, lots, status):
    found = ways(world, called)
    assert found["closes"] == [{"contract": CORN, "side": "sell", "quantity": 2, "price": "439.75"}]
    assert found["fees"] == "700000"
    take(world, called, [found["closes"][0] | {"quantity": lots}])
    assert call_status(called) == status


def test_the_fees_are_those_of_the_accounts_plan(world, called):
    earning.put_on(earning.plan(fee=300_000), called)
    assert ways(world, called)["fees"] == "600000"


def test_a_thin_book_calls_for_more_lots(world, called):
    world.price("440", **book_side("bid", [(Decimal("439.75"), 1), (Decimal(434), 9)]))
    closes = ways(world, called)["closes"]
    assert [(each["quantity"], each["price"]) for each in closes] == [(3, "434.00")]
    take(world, called, closes)
    assert call_status(called) == "met"


@pytest.mark.parametrize("seed", range(4))
def test_closes_in_several_contracts_leave_the_figures_that_were_foreseen(world, seed):
    chance, account = random.Random(seed), world.customer(500_000_000)
    for contract, price in ((CORN, 450), (SOY, 1000)):
        world.trade(account, chance.choice([-3, -2, 2, 3]), str(price), contract)
    quote(world, CORN, 450 + chance.randint(-10, 10))
    shortfall = chance.randint(10, 160) * 1_000_000
    figures = world.figures(account)
    loss = (
        (figures.equity - figures.required_margin + shortfall) // 1_305_000 // world.positions(account)[SOY]
    )
    quote(world, SOY, 1000 - loss)
    assert call_status(account) == "open"
    found = ways(world, account)
    take(world, account, found["closes"])
    after = world.api(account.customer.user).get("account").json()
    assert {name: after[name] for name in found["after_closes"]} == found["after_closes"]
    assert call_status(account) == "met"


def test_a_position_whose_market_is_shut_is_left_and_the_rest_of_the_shortfall_is_named(world):
    account = world.customer(200_000_000)
    world.trade(account, 4, "350", RUBBER)
    world.trade(account, 1)
    world.at("2025-05-20T22:00+07:00")
    quote(world, CORN, "450")
    quote(world, RUBBER, "310", "0.1")
    found = ways(world, account)
    assert [(each["contract"], each["code"]) for each in found["obstacles"]] == [(RUBBER, "market_closed")]
    assert [each["contract"] for each in found["closes"]] == [CORN]
    take(world, account, found["closes"])
    assert call_status(account) == "open"
    world.deposit(account, int(found["after_closes"]["shortfall"]))
    assert call_status(account) == "met"


def test_no_close_is_offered_while_one_is_on_its_way(world, called):
    world.place(called, -2)
    found = ways(world, called)
    assert (found["is_closing"], found["closes"]) == (True, [])
