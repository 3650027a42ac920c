"""An order that the exchange leaves in doubt: what it holds up, and what staff can do about it."""

from datetime import timedelta
from decimal import Decimal

import pytest

from accounts.controls import proposals
from accounts.core import clock
from accounts.users.models import User
from tests.support.exchange.scripted import Scripted
from tests.support.world import CORN, refusal_of
from trading.exchange.fix.wire import Tag
from trading.orders import doubts, recovery
from trading.orders.exits.flatten import close_position
from trading.orders.models import Break, Order
from trading.risk.ladder import assess
from trading.risk.models import ForcedClose
from trading.settlement.books import differences

BEANS = "ZSEX25"


@pytest.fixture
def exchange(world):
    return Scripted()


def filled_unseen(exchange, order):
    exchange.working(order)
    exchange.report(order, f"20=3|150=2|39=2|14={order.quantity}")
    for _ in range(2):
        exchange.wait(6)
    return order


@pytest.fixture
def order(world, exchange):
    """By its status 5 lots are filled, and no fill has come."""
    return filled_unseen(exchange, world.place(world.customer(10**9), 5, "450"))


def propose(world, draft, **terms):
    return proposals.propose(
        draft(break_id=Break.objects.earliest("id").id, reason="By phone", by=world.staff, **terms)
    )


def propose_fill(world, lots=5, price="450", ago=0):
    time = clock.now() - timedelta(seconds=ago)
    return propose(world, recovery.draft_missed_fill, lots=lots, price=Decimal(price), time=time)


def approve(proposal):
    proposals.approve(proposal_id=proposal.id, by=User.objects.get_or_create(username="second")[0])


def test_two_people_book_a_missed_fill(world, order):
    proposal = propose_fill(world)
    assert refusal_of(proposals.approve, proposal_id=proposal.id, by=world.staff).code == "same_person"
    assert (world.positions(order.account), list(doubts.stuck_orders())) == ({}, [order])
    approve(proposal)
    assert (world.positions(order.account), list(doubts.stuck_orders())) == ({CORN: 5}, [])
    assert (Break.objects.filter(resolved_by=None).count(), list(differences())) == (0, [])


@pytest.mark.parametrize(
    ("booked", "trades", "average"),
    [
        ([(5, "450")], [(5, "450")], "450"),
        ([(5, "450")], [(2, "450"), (3, "450")], "450"),
        ([(2, "450"), (3, "450")], [(5, "450")], "450"),
        ([(2, "450")], [(3, "449"), (2, "450")], "449.4"),
        ([(2, "450")], [(5, "450")], "450"),
        ([(5, "450")], [(5, "449")], "449"),
    ],
)
def test_a_later_report_of_the_fill_is_not_booked_again(world, exchange, order, booked, trades, average):
    for lots, price in booked:
        approve(propose_fill(world, lots, price))
    for _ in range(2):
        total = 0
        for number, (lots, price) in enumerate(trades):
            total += lots
            exchange.report(order, f"17=T{number}|150=1|39=1|32={lots}|31={price}|14={total}")
    assert (world.positions(order.account), order.average_price) == ({CORN: 5}, Decimal(average))
    assert list(differences()) == []


def test_a_new_trade_after_a_missed_one_is_booked(world, exchange):
    order = exchange.working(world.place(world.customer(10**9), 5, "450"))
    exchange.report(order, "20=3|150=1|39=1|14=2")
    exchange.wait(6), exchange.wait(6)
    approve(propose_fill(world, 2))
    exchange.report(order, "150=1|39=1|32=2|31=450|14=4")
    assert world.positions(order.account) == {CORN: 4}


def test_the_exchange_can_cancel_a_trade_that_staff_booked(world, exchange, order):
    approve(propose_fill(world))
    exchange.report(order, "20=1|19=T|150=2|39=2|14=5")
    exchange.report(order, "17=T|150=2|39=2|32=5|31=450|14=5")
    assert (world.positions(order.account), list(differences())) == ({}, [])


@pytest.mark.parametrize(
    ("wrong", "code"),
    [
        ({"lots": 6}, "too_many_lots"),
        ({"price": "449.9"}, "off_tick"),
        ({"price": "450.25"}, "beyond_limit"),
        ({"ago": 3600}, "impossible_time"),
        ({"ago": -3600}, "impossible_time"),
    ],
)
def test_a_fill_that_cannot_have_been_is_refused(world, order, wrong, code):
    assert refusal_of(propose_fill, world, **wrong).code == code


def test_a_report_that_comes_before_the_approval_stops_it(world, exchange, order):
    proposal = propose_fill(world, 2)
    exchange.report(order, "150=1|39=1|32=2|31=450|14=2")
    assert refusal_of(approve, proposal).code == "order_moved"


def test_two_people_end_an_order_and_the_exchange_still_has_the_last_word(world, exchange):
    order = world.place(world.customer(), 1, "440")
    for _ in range(3):
        exchange.wait(6)
    approve(propose(world, recovery.draft_order_end))
    order.refresh_from_db()
    assert (order.status, world.figures(order.account).provisional_margin) == ("cancelled", 0)
    assert len(world.notices(order.account, "order_ended")) == 1
    exchange.report(order, "150=0|39=0")
    assert (order.status, Break.objects.filter(resolved_by=None).get().kind) == ("working", "altered")


@pytest.fixture
def account(world):
    account = world.customer(200_000_000)
    world.trade(account, 2)
    world.trade(account, 1, "1000", BEANS)
    return account


def test_a_customers_close_is_refused_with_the_true_cause(world, exchange, account):
    rival = filled_unseen(exchange, world.place(account, -1, "450"))
    (close,) = close_position(
        account_id=account.id, contract=CORN, client_order_id="k", by=account.customer.user
    )
    exchange.wait(11)
    close.refresh_from_db()
    assert (close.status, close.refusal) == ("denied", ["order_in_doubt", {"order": rival.id}])


def step(world, exchange, account, seconds=2):
    clock.move_to(clock.now() + timedelta(seconds=seconds))
    world.price("421", settlement="421"), world.price("900", BEANS, settlement="900")
    assess(account_id=account.id)
    exchange.wait(seconds)


def forced(contract):
    return Order.objects.filter(origin="liquidation", contract=contract).order_by("id")


def test_a_doubtful_order_holds_up_only_its_own_contract_and_raises_the_alarm(
    world, exchange, account, caplog
):
    filled_unseen(exchange, world.place(account, -1, "450"))
    for _ in range(2):
        step(world, exchange, account, 1)
    assert (forced(CORN).count(), forced(BEANS).count(), ForcedClose.objects.get().obstacle) == (
        0,
        1,
        "doubt",
    )
    assert caplog.text.count("held up by an order in doubt") == 1

    exchange.report(forced(BEANS).get(), "150=2|39=2|32=1|31=900|14=1")
    approve(propose_fill(world, 1))
    step(world, exchange, account)
    assert (forced(CORN).get().quantity, ForcedClose.objects.get().obstacle) == (1, "")


def test_a_forced_order_in_doubt_does_not_stop_the_next_in_another_contract(world, exchange, account):
    step(world, exchange, account)
    exchange.report(forced(BEANS).get(), "150=4|39=4")
    for _ in range(4):
        step(world, exchange, account)
    assert (forced(CORN).get().status, forced(BEANS).count()) == ("unknown", 2)


def test_cancellations_that_are_refused_grow_rarer(world, exchange, account):
    exchange.working(world.place(account, -1, "470"))
    refused = 0
    for _ in range(15):
        step(world, exchange, account)
        if (sent := len([each for each in exchange.of_type("F") if each.get(Tag.Symbol) == CORN])) > refused:
            ref = [each for each in exchange.of_type("F") if each.get(Tag.Symbol) == CORN][-1].get(
                Tag.ClOrdID
            )
            exchange.say(f"35=9|11={ref}|39=0")
            refused = sent
    assert (3 <= refused <= 5, len(world.notices(account, "change_not_made"))) == (True, 1)
    assert ForcedClose.objects.get().obstacle == "doubt"


def test_a_forced_order_left_resting_is_repriced(world, exchange, account):
    step(world, exchange, account)
    exchange.report(forced(BEANS).get(), "150=2|39=2|32=1|31=900|14=1")
    resting = forced(CORN).get()
    exchange.report(resting, "150=1|39=1|40=2|44=416|32=1|31=421|14=1")
    step(world, exchange, account)
    exchange.report(resting, "150=4|39=4|14=1", exchange.of_type("F")[0].get(Tag.ClOrdID))
    step(world, exchange, account)
    assert list(forced(CORN).values_list("status", "quantity")) == [("cancelled", 2), ("pending", 1)]
