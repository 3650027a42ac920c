"""Orders that wait for the open or for the band."""

from decimal import Decimal

import pytest
from django.utils import translation

from tests.support.world import CORN, refusal_of
from trading.orders.exits import waiting
from trading.orders.models import Order
from trading.orders.terms import Bracket, OrderType, TimeInForce

SHUT, OPEN = "2025-05-20T20:00+07:00", "2025-05-20T20:31+07:00"


def sweep(world):
    waiting.sweep()
    return [(each.ask, each.terms.type, each.terms.quantity) for each in world.send()]


@pytest.fixture
def account(world):
    return world.customer(200_000_000)


def test_a_queued_order_holds_margin_and_goes_once_at_the_open(world, account):
    assert world.place(account, 1, "430", queue=True).status == "pending"
    world.send()
    world.at(SHUT)
    assert refusal_of(world.place, account, 1).code == "market_closed"
    order, other = (world.place(account, 2, "440", queue=True) for _ in range(2))
    assert refusal_of(world.place, account, 1, queue=True).code == "insufficient_margin"
    assert (world.amend(order, quantity=1).status, world.cancel(other).status) == ("waiting", "cancelled")
    assert sweep(world) == []

    world.at(OPEN)
    world.price("450", age_seconds=60)
    assert sweep(world) == []
    world.price("450")
    assert [sweep(world), sweep(world)] == [[("new", "limit", 1)], []]


def test_a_queued_order_that_fails_its_checks_at_the_open_is_denied_and_told(world, account):
    world.trade(account, 3)
    world.at(SHUT)
    order = world.place(account, 2, queue=True, key="a")
    world.at(OPEN)
    world.price("440")
    assert sweep(world) == []
    assert world.place(account, 2, queue=True, key="a").status == "denied"
    assert refusal_of(world.place, account, 2, key="a").code == "idempotency_conflict"
    with translation.override("en"):
        (notice,) = world.notices(account, "order_ended")
        assert (notice.values["order"], "of margin" in notice.text) == (order.id, True)


def test_a_queued_close_leaves_the_stop_alone_until_the_open(world, account):
    world.trade(account, 3)
    world.working(account, -3, type=OrderType.STOP, stop_price=Decimal(440))
    world.at(SHUT)
    world.place(account, -1, queue=True)
    assert sweep(world) == []
    world.at(OPEN)
    assert sweep(world) == [("amend", "stop", 2)]


def test_a_day_order_that_missed_its_day_is_not_sent(world, account):
    world.at(SHUT)
    order = world.place(account, 1, queue=True)
    world.at("2025-05-21T10:00+07:00")
    world.price("450")
    assert (sweep(world), Order.objects.get(id=order.id).status) == ([], "cancelled")


@pytest.mark.parametrize(("opens_at", "goes_as"), [("425", "stop"), ("405", "market")])
def test_a_stop_loss_beyond_the_band_follows_the_position_and_goes_when_it_can(
    world, account, opens_at, goes_as
):
    entry = world.working(account, 3, "450", bracket=Bracket(stop_loss=Decimal(410)))
    world.report(entry, "filled", fill=(3, "450"))
    world.trade(account, -1)
    assert sweep(world) == []

    world.at("2025-05-21T10:00+07:00")
    world.price(opens_at, settlement="425")
    assert sweep(world) == [("new", goes_as, 2)]


def test_only_a_lasting_exit_on_the_far_side_waits_for_the_band(world, account):
    world.trade(account, 1)
    lasting = {"time_in_force": TimeInForce.GTC}
    for lots, price, more in ((-1, "490", {}), (-1, "410", lasting), (1, "410", lasting)):
        assert refusal_of(world.place, account, lots, price, **more).code == "outside_band"
    assert world.place(account, -1, "490", **lasting).waits_for == "band"
    world.trade(account, -1)
    assert (world.positions(account).get(CORN), Order.objects.filter(status="waiting").count()) == (None, 0)
