"""Brackets and one-cancels-other pairs."""

from decimal import Decimal

import pytest

from tests.support.world import CORN, refusal_of, terms
from trading.orders.execution.reports import receive
from trading.orders.messages import NeverSeen
from trading.orders.models import Break, Order
from trading.orders.services import place_pair
from trading.orders.terms import Bracket, OrderType, Ticket

BRACKET = Bracket(take_profit=Decimal(460), stop_loss=Decimal(445))


def stop(lots, price):
    return terms(lots, type=OrderType.STOP, stop_price=Decimal(price))


def pair(world, account, first, second):
    tickets = {"first": Ticket("a", first), "second": Ticket("b", second)}
    orders = place_pair(account_id=account.id, by=account.customer.user, **tickets)
    if world.send():
        for order in orders:
            world.report(order)
    return orders


def asks(world):
    return [(request.ask, request.terms.type, request.terms.quantity) for request in world.send()]


def test_a_pair_follows_partial_fills(world):
    account = world.customer()
    world.trade(account, 2)
    profit, loss = pair(world, account, terms(-2, "460"), stop(-2, "445"))
    world.report(profit, fill=(1, "460"))
    (smaller,) = world.send()
    assert (smaller.ask, smaller.terms.type, smaller.terms.quantity) == ("amend", "stop", 1)
    world.report(loss, ref=smaller.ref)
    world.report(loss, "filled", fill=(1, "445"))
    assert (asks(world), world.positions(account)) == ([("cancel", "limit", 2)], {})


def test_a_pair_closes_the_same_lots_once_even_in_a_call(world):
    account = world.customer()
    world.trade(account, 2)
    world.price("435")
    orders = pair(world, account, terms(-2, "460"), stop(-2, "430"))
    assert [order.status for order in orders] == ["working"] * 2
    assert world.figures(account).working_fees == 700_000
    assert world.amend(orders[0], limit_price=Decimal(455)).closing
    assert refusal_of(world.amend, orders[0], quantity=3).code == "pair_quantity"


def test_a_pair_is_taken_whole_or_not_at_all_and_once(world):
    account = world.customer()
    for _ in range(2):
        assert refusal_of(pair, world, account, stop(1, "455"), stop(-1, "445.1")).code == "off_tick"
    assert [order.status for order in Order.objects.all()] == ["denied"] * 2
    assert refusal_of(pair, world, account, stop(1, "455"), stop(-1, "445")).code == "idempotency_conflict"


@pytest.mark.parametrize("second", [terms(1), terms(2, "440"), terms(1, "440", "ZCEH26")])
def test_what_is_not_a_pair(world, second):
    assert refusal_of(pair, world, world.customer(), stop(1, "455"), second).code == "not_a_pair"


def test_a_pair_that_fills_twice_is_booked_and_becomes_a_break(world):
    account = world.customer()
    world.trade(account, 1)
    for order, price in zip(
        pair(world, account, terms(-1, "460"), stop(-1, "445")), ("460", "445"), strict=True
    ):
        world.report(order, "filled", fill=(1, price))
    assert (world.positions(account), Break.objects.get().kind) == ({CORN: -1}, "overclosed")


def test_each_fill_of_a_bracket_is_protected_once(world):
    account = world.customer(200_000_000)
    entry = world.working(account, 3, "450", bracket=BRACKET)
    assert world.send() == []
    receive(world.report(entry, fill=(2, "450")))
    assert asks(world) == [("new", "stop", 2), ("new", "limit", 2)]
    world.report(entry, "filled", fill=(1, "450"))
    assert asks(world) == [("new", "stop", 1), ("new", "limit", 1)]
    exits = Order.objects.filter(parent=entry)
    assert {(o.side, o.time_in_force, o.limit_price or o.stop_price) for o in exits} == {
        ("sell", "gtc", 460),
        ("sell", "gtc", 445),
    }
    assert world.figures(account).provisional_margin == 3 * 36_174_600


@pytest.fixture
def stop_loss(world):
    entry = world.working(world.customer(), 1, "450", bracket=Bracket(stop_loss=Decimal(445)))
    world.report(entry, "filled", fill=(1, "450"))
    return Order.objects.get(parent=entry)


def test_an_exit_that_never_arrived_goes_again(world, stop_loss):
    (lost,) = world.send()
    receive(NeverSeen(ref=lost.ref))
    assert asks(world) == [("new", "stop", 1)]


def test_an_exit_that_never_arrived_and_was_cancelled_meanwhile_does_not(world, stop_loss):
    (lost,) = world.send()
    world.cancel(stop_loss)
    receive(NeverSeen(ref=lost.ref))
    assert (asks(world), Order.objects.get(id=stop_loss.id).status) == ([], "cancelled")


def test_a_rejected_exit_is_told_to_the_customer_and_to_staff(world, stop_loss):
    world.send()
    world.report(stop_loss, "rejected")
    assert (len(world.notices(stop_loss.account, "exit_rejected")), Break.objects.get().kind) == (
        1,
        "unprotected",
    )


@pytest.mark.parametrize(
    ("lots", "bracket", "code"),
    [
        (-3, BRACKET, "bracket_side"),
        (-1, Bracket(stop_loss=Decimal(460)), "bracket_on_close"),
        (1, Bracket(stop_loss=Decimal(450)), "bracket_side"),
        (1, Bracket(take_profit=Decimal("460.1")), "off_tick"),
    ],
)
def test_brackets_that_are_refused(world, lots, bracket, code):
    account = world.customer(200_000_000)
    world.trade(account, 1)
    assert refusal_of(world.place, account, lots, bracket=bracket).code == code
