"""A position's exits follow it, and never end in silence."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import translation

from accounts.core import clock
from tests.support.exchange.scripted import age_requests
from tests.support.world import CORN, refusal_of
from trading.orders.execution import outbox
from trading.orders.execution.reports import receive
from trading.orders.exits import waiting
from trading.orders.exits.flatten import cancel_all, close_position
from trading.orders.messages import ChangeRefused, ExchangeStatus
from trading.orders.models import Order
from trading.orders.terms import Bracket, OrderType, TimeInForce
from trading.risk.ladder import assess


def stop(price):
    return {"type": OrderType.STOP, "stop_price": Decimal(price), "time_in_force": TimeInForce.GTC}


def close(account, quantity=None, key="c"):
    return close_position(
        account_id=account.id, contract=CORN, client_order_id=key, by=account.customer.user, quantity=quantity
    )


def texts(world, account, kind):
    with translation.override("en"):
        return [notice.text for notice in world.notices(account, kind)]


@pytest.fixture
def account(world, market):
    """Long 5 at 450.25, with a stop-loss at 421 and little margin to spare."""
    account = world.customer(200_000_000)
    market.place(account, 5, bracket=Bracket(stop_loss=Decimal(421)))
    return account


def test_under_a_call_a_part_is_sold_once_the_stop_has_shrunk(world, market, account):
    market.move("445")
    assert world.figures(account).margin_level == "call"
    world.place(account, -2)
    (smaller,) = world.send()
    assert (smaller.ask, smaller.terms.quantity, world.send()) == ("amend", 3, [])

    market.venue.change(smaller.ref, smaller.previous_ref, smaller.terms)
    market.settle()
    assert (world.positions(account), market.resting(account)) == ({CORN: 3}, [("stop", -3, 421)])


def test_what_a_forced_close_leaves_keeps_its_stop_and_is_told(world, market, account):
    market.move("429")
    market.assess(account)
    clock.move_to(clock.now() + timedelta(minutes=31))
    market.assess(account)
    assert (world.positions(account), market.resting(account)) == ({CORN: 1}, [("stop", -1, 421)])
    assert texts(world, account, "forced_close") == [
        f"For want of margin we made these trades for you: {CORN} -4. Average prices: {CORN} 428.75. "
        f"Realised profit or loss: -112,230,000 ₫, before 1,400,000 ₫ in fees. Lots still open: {CORN} +1."
    ]


def test_a_forced_close_cancels_a_stop_that_will_not_shrink_and_gives_it_back(world, market, account):
    market.move("429")
    market.assess(account)
    clock.move_to(clock.now() + timedelta(minutes=31))
    assess(account_id=account.id)
    receive(ChangeRefused(ref=world.send()[0].ref))
    market.assess(account)
    assert (world.positions(account), market.resting(account)) == ({CORN: 1}, [("stop", -1, 421)])


@pytest.mark.parametrize("lots", [3, 5])
def test_the_stop_returns_for_lots_that_a_close_did_not_fill(world, market, account, lots):
    market.depth[:] = [1]
    (order,) = close(account, lots)
    market.settle()
    assert (world.positions(account), market.resting(account)) == ({CORN: 4}, [("stop", -4, 421)])
    assert texts(world, account, "order_ended") == [
        f"Order {order.id} in {CORN} has ended. The market did not have enough lots to fill it at once."
    ]


def test_the_stop_returns_while_the_rest_of_a_close_rests_at_the_exchange(world, market, account):
    market.depth[:], market.venue.protection_ticks = [1], 1
    close(account)
    market.settle()
    assert [ticket.unfilled for ticket in market.tickets(account)[1:]] == [0, 4]
    age_requests(6)
    for _ in range(2):
        waiting.sweep()
        market.settle()
    assert [ticket.unfilled for ticket in market.tickets(account)[1:]] == [0, 4, 4]

    market.move("452")
    assert (world.positions(account), market.resting(account)) == ({}, [])


def test_the_stop_never_leaves_the_exchange_for_a_close_that_was_not_sent(world, market, account):
    close(account)
    age_requests(600)
    outbox.expire()
    assert (world.send(), market.resting(account)) == ([], [("stop", -5, 421)])


def test_a_stop_that_its_owner_cancels_while_it_gives_way_does_not_return(world, market, account):
    market.depth[:] = [1]
    close(account)
    cancel_all(account_id=account.id, by=account.customer.user)
    market.settle()
    assert (world.positions(account), market.resting(account)) == ({CORN: 5}, [])


def test_a_new_stop_takes_its_lots_from_the_old_and_a_limit_order_leaves_them(world, market, account):
    market.place(account, -2, **stop("440"))
    market.place(account, -5, "470")
    assert market.resting(account) == [("limit", -5, 470), ("stop", -3, 421), ("stop", -2, 440)]
    assert world.figures(account).provisional_margin == world.figures(account).required_margin

    market.move("440")
    assert market.resting(account) == [("limit", -3, 470), ("stop", -3, 421)]
    market.move("470")
    assert (world.positions(account), market.resting(account)) == ({}, [])


def test_the_old_stop_returns_if_the_new_one_is_rejected(world, market, account):
    new = world.place(account, -5, **stop("440"))
    (cancellation,) = world.send()
    market.venue.change(cancellation.ref, cancellation.previous_ref, None)
    market.hear()
    world.send()
    world.report(new, "rejected")
    market.settle()
    assert market.resting(account) == [("stop", -5, 421)]


def test_a_close_in_a_locked_market_is_refused_and_the_protection_stays(world, market):
    account = world.customer(10**9)
    market.place(account, 2)
    market.place(account, -2, "430", **stop("431") | {"type": OrderType.STOP_LIMIT})
    market.move("420")
    assert refusal_of(close, account).code == refusal_of(world.place, account, -1).code == "market_locked"
    market.place(account, -2, "420")
    assert market.resting(account) == [("limit", -2, 420), ("stop_limit", -2, 431)]


@pytest.mark.parametrize(
    ("status", "why"),
    [("cancelled", "The exchange cancelled it."), ("expired", "Its last trading day has ended.")],
)
def test_a_stop_that_the_exchange_ends_is_told_with_the_lots_left_bare(world, market, account, status, why):
    (ticket,) = market.venue.books[CORN].tickets.values()
    market.venue.end(ticket, ExchangeStatus(status), "")
    market.settle()
    order = Order.objects.get(type="stop")
    assert texts(world, account, "protection_ended") == [
        f"Order {order.id} in {CORN} has ended. {why} "
        f"Lots of your position in {CORN} that now have no stop-loss: 5."
    ]
    with translation.override("vi"):
        assert why not in order.reason + world.notices(account, "protection_ended")[0].text


def test_lots_that_a_cancelled_trade_brings_back_are_told_as_unprotected(world, market, account):
    market.place(account, -2)
    sale = market.tickets(account)[-1]
    market.venue.correct(sale.refs[0], sale.trades[0].id, 0, None)
    market.settle()
    assert [notice.values["unprotected"] for notice in world.notices(account, "protection_ended")] == [2]


def test_a_close_cancels_an_order_whose_margin_the_position_was_paying(world, market, account):
    cancel_all(account_id=account.id, by=account.customer.user)
    market.settle()
    reversal = market.place(account, -10, "470")
    market.place(account, -5)
    reversal.refresh_from_db()
    assert (world.positions(account), reversal.status, reversal.end_cause) == ({}, "cancelled", "margin")
