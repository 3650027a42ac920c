from decimal import Decimal

from tests.support.world import race, refusal_of
from trading.orders.execution.reports import receive
from trading.orders.messages import ChangeRefused
from trading.orders.models import Order


def test_a_repeated_id_is_the_same_order_even_after_an_amendment(world):
    account = world.customer()
    order = world.place(account, 1, "440", key="a")
    world.amend(order, limit_price=Decimal(441))
    assert world.place(account, 1, "440.00", key="a").id == order.id
    assert refusal_of(world.place, account, 2, "440", key="a").code == "idempotency_conflict"
    assert [request.terms.limit_price for request in world.send()] == [441]


def test_a_repeated_denial_stays_denied(world):
    account = world.customer(cash=0)
    first = refusal_of(world.place, account, 1, key="a")
    world.deposit(account, 100_000_000)
    assert refusal_of(world.place, account, 1, key="a").args == first.args
    assert Order.objects.get().status == "denied"


def test_a_double_click_makes_one_order(committed):
    account = committed.customer()
    orders = race(*[lambda: committed.place(account, 1, key="a")] * 6)
    assert len({order.id for order in orders}) == len(committed.send()) == 1


def test_an_order_cancelled_before_it_left_never_leaves(world):
    order = world.cancel(world.place(world.customer(), 1))
    assert (order.status, world.send()) == ("cancelled", [])


def test_a_cancellation_waits_for_the_acknowledgement(world):
    order = world.place(world.customer(), 1, "440")
    (entry,) = world.send()
    assert world.cancel(order).pending_change == world.cancel(order).pending_change == "cancel"
    assert world.send() == []
    world.report(order)
    (cancellation,) = world.send()
    assert (cancellation.ask, cancellation.previous_ref) == ("cancel", entry.ref)
    world.report(order, "cancelled", ref=cancellation.ref)
    assert [step.status for step in order.steps.order_by("id")] == ["pending", "working", "cancelled"]


def test_repricing_again_and_again_keeps_one_change_in_flight(world):
    order = world.working(world.customer(), 1, "440")
    world.amend(order, limit_price=Decimal(441))
    (first,) = world.send()
    for price in (442, 443):
        world.amend(order, limit_price=Decimal(price))
    assert world.send() == []
    world.report(order, ref=first.ref)
    (second,) = world.send()
    assert (order.limit_price, second.terms.limit_price, second.previous_ref) == (441, 443, first.ref)


def test_margin_covers_the_larger_total_until_the_exchange_answers(world):
    account = world.customer()
    order = world.working(account, 1, "440")
    assert refusal_of(world.amend, order, quantity=3).code == "insufficient_margin"
    world.amend(order, quantity=2)
    (raise_,) = world.send()
    world.amend(order, quantity=1)
    assert world.figures(account).provisional_margin == 72_349_200
    receive(ChangeRefused(ref=raise_.ref))
    assert world.figures(account).provisional_margin == 36_174_600
    assert len(world.notices(account, "change_not_made")) == 1


def test_amendments_that_are_refused(world):
    order = world.working(world.customer(), 2, "440")
    world.report(order, fill=(1, "440"))
    assert refusal_of(world.amend, order, quantity=1).code == "below_filled"
    assert refusal_of(world.amend, order, stop_price=Decimal(440)).code == "not_amendable"
    assert refusal_of(world.amend, order, limit_price=Decimal("440.1")).code == "off_tick"
    world.report(order, "filled", fill=(1, "440"))
    assert (
        refusal_of(world.amend, order, quantity=3).code
        == refusal_of(world.cancel, order).code
        == "order_not_open"
    )


def test_a_closing_order_shrinks_with_the_position(world):
    account = world.customer(200_000_000)
    world.trade(account, 3)
    closing = world.working(account, -3, "470")
    other = world.working(account, -4, "450")

    world.report(other, fill=(1, "450"))
    (smaller,) = world.send()
    assert (smaller.ask, smaller.terms.quantity) == ("amend", 2)
    world.report(closing, ref=smaller.ref)

    world.report(other, fill=(2, "450"))
    assert [(request.ask, request.previous_ref) for request in world.send()] == [("cancel", smaller.ref)]
