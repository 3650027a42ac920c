"""Orders that cannot have been meant are refused, and those that lower risk never are."""

from decimal import Decimal

import pytest

from tests.support.world import CORN, refusal_of, terms
from trading.orders import services
from trading.orders.exits.flatten import cancel_all, close_position, flatten
from trading.orders.terms import Bracket, OrderType, Ticket, TimeInForce


def stop(lots, price):
    return terms(lots, type=OrderType.STOP, stop_price=Decimal(price))


def pair(account, first, second):
    tickets = {"first": Ticket("a", first), "second": Ticket("b", second)}
    return services.place_pair(account_id=account.id, by=account.customer.user, **tickets)


@pytest.fixture
def account(world):
    return world.customer(10**9)


@pytest.mark.parametrize(
    "legs",
    [
        (terms(10, "451"), terms(10, "452")),
        (terms(1, "440"), terms(1, "445")),
        (terms(-2, "440"), stop(-2, "460")),
        (terms(-2, "440"), stop(-2, "445")),
        (terms(1, "440"), stop(-1, "435")),
    ],
)
def test_a_pair_that_one_move_could_fill_twice_is_refused(account, legs):
    assert refusal_of(pair, account, *legs).code == "pair_overlaps"


def test_a_pair_can_be_made_smaller_but_not_to_overlap(world, market, account):
    market.place(account, 3)
    profit, loss = pair(account, terms(-3, "460"), stop(-3, "440"))
    assert refusal_of(world.amend, profit, limit_price=Decimal(439)).code == "pair_overlaps"
    world.amend(profit, quantity=2)
    market.settle()
    assert market.resting(account) == [("limit", -2, 460), ("stop", -2, 440)]

    world.cancel(profit)
    market.settle()
    for lots in (1, 3):
        world.amend(loss, quantity=lots)
        market.settle()
        assert market.resting(account) == [("stop", -lots, 440)]


@pytest.mark.parametrize(
    ("lots", "price", "right"), [(-1, "458.5", "440"), (-1, "450", "440"), (1, "449", "460")]
)
def test_a_stop_that_would_trade_at_once_is_refused_new_or_amended(world, account, lots, price, right):
    assert (
        refusal_of(world.place, account, lots, type=OrderType.STOP, stop_price=Decimal(price)).code
        == "stop_side"
    )
    order = world.working(account, lots, type=OrderType.STOP, stop_price=Decimal(right))
    assert refusal_of(world.amend, order, stop_price=Decimal(price)).code == "stop_side"


@pytest.mark.parametrize(
    ("price", "more", "bracket"),
    [
        ("460", {}, Bracket(stop_loss=Decimal(455))),
        (None, {}, Bracket(take_profit=Decimal("450.25"))),
        ("460", {"type": OrderType.STOP_LIMIT, "stop_price": Decimal(455)}, Bracket(stop_loss=Decimal(457))),
    ],
)
def test_an_exit_that_the_entrys_own_fill_would_set_off_is_refused(
    world, market, account, price, more, bracket
):
    assert refusal_of(world.place, account, 1, price, bracket=bracket, **more).code == "bracket_side"


def test_an_order_is_made_smaller_whatever_has_become_of_the_band(world, account):
    order = world.working(account, -5, "478", time_in_force=TimeInForce.GTC)
    world.price("440", settlement="440")
    assert world.amend(order, quantity=3).pending_change == "amend"
    assert refusal_of(world.amend, order, limit_price=Decimal(477)).code == "outside_band"


def test_an_account_does_not_trade_with_itself(world, market, account):
    resting = market.place(account, -1, "450")
    assert {refusal_of(world.place, account, 1, price).code for price in ("450", "455", None)} == {
        "self_trade"
    }
    lower = market.place(account, 1, "449")
    assert refusal_of(world.amend, lower, limit_price=Decimal(450)).code == "self_trade"

    world.amend(resting, limit_price=Decimal(460))
    market.settle()
    assert market.place(account, 1).status == "filled"


def test_a_closing_order_cancels_the_resting_one_that_it_would_trade_with(world, market, account):
    market.place(account, 1)
    resting = market.place(account, 1, "450")
    assert market.place(account, -1).average_price == Decimal("449.75")
    resting.refresh_from_db()
    assert (resting.status, resting.end_cause, world.positions(account)) == ("cancelled", "crossed", {})


def test_a_key_is_used_up_by_whatever_first_came_with_it(world, market, account):
    owner = {"account_id": account.id, "by": account.customer.user}
    market.place(account, 1, "440", key="order")
    assert flatten(**owner, client_order_id="flatten") == []
    assert refusal_of(close_position, **owner, contract=CORN, client_order_id="early").code == "no_position"
    market.place(account, 3)
    assert flatten(**owner, client_order_id="flatten") == []
    assert refusal_of(close_position, **owner, contract=CORN, client_order_id="early").code == "no_position"

    close_position(**owner, contract=CORN, client_order_id="close", quantity=1)
    conflicts = [
        refusal_of(flatten, **owner, client_order_id="close"),
        refusal_of(close_position, **owner, contract=CORN, client_order_id="close"),
        refusal_of(close_position, **owner, contract=CORN, client_order_id="flatten"),
        refusal_of(close_position, **owner, contract=CORN, client_order_id="order"),
        refusal_of(world.place, account, 1, key="close"),
    ]
    market.settle()
    assert ({each.code for each in conflicts}, world.positions(account)) == (
        {"idempotency_conflict"},
        {CORN: 2},
    )


def test_the_rolling_symbol_cancels_and_closes(world, account):
    owner = {"account_id": account.id, "by": account.customer.user, "contract": "LALZ"}
    code = services.find_contract("LALZ").code
    world.trade(account, 1, "2500", code)
    order = world.working(account, 1, "2400", "LALZ")
    assert cancel_all(**owner) == [order]
    assert [each.contract for each in close_position(**owner, client_order_id="c")] == [code]
