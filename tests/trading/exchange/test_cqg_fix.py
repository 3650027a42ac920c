"""CQG's dialect of FIX: what the portal sends and reads, and what the simulator refuses."""

from datetime import datetime
from decimal import Decimal

import pytest

from tests.support.exchange.scripted import Scripted
from tests.support.world import CORN, TUESDAY, terms
from trading.exchange.fix import orders
from trading.exchange.fix.profiles import CQG
from trading.exchange.fix.wire import Tag
from trading.exchange.simulator.order_handler import OrderHandler
from trading.exchange.simulator.store import Store
from trading.exchange.simulator.venue import Venue
from trading.markets.shipped import shipped_rulebook
from trading.orders.messages import Request, RequestType
from trading.orders.models import Break, Order
from trading.orders.terms import Bracket, OrderType

NOW = datetime.fromisoformat(TUESDAY)
LISTED = "35=UBR|20022=0"


@pytest.fixture
def exchange(world):
    exchange = Scripted(CQG)
    exchange.say(LISTED)
    exchange.say("35=UAO")
    return exchange


@pytest.fixture
def order(world, exchange):
    return exchange.working(world.place(world.customer(10**9), 2, "440"))


def test_only_what_a_person_asked_for_is_manual(world, exchange):
    order = exchange.working(world.place(world.customer(), 1, "450", bracket=Bracket(stop_loss=Decimal(440))))
    exchange.report(order, "150=2|39=2|32=1|31=450|14=1")
    assert [each.get(Tag.ManualOrderIndicator) for each in exchange.of_type("D")] == ["Y", "N"]


def test_a_suspended_order_is_working_and_can_be_cancelled(world, exchange):
    order = world.place(world.customer(), 1, "440")
    exchange.wait(0)
    exchange.report(order, "150=9|39=9")
    world.cancel(order)
    exchange.wait(0)
    assert (order.status, len(exchange.of_type("F")), Break.objects.count()) == ("working", 1, 0)


def test_a_disconnected_order_keeps_its_margin_and_is_asked_about(world, exchange, order):
    exchange.report(order, "150=8|39=Z")
    assert (order.status, world.figures(order.account).provisional_margin) == ("unknown", 72_349_200)
    exchange.wait(6)
    exchange.report(order, "20=3|150=4|39=4")
    assert (order.status, len(exchange.of_type("H")), Break.objects.count()) == ("cancelled", 1, 1)


def test_changes_made_in_cqgs_own_programs_are_followed(world, exchange, order):
    entry = order.instructions.get().ref
    exchange.report(order, f"150=5|39=5|41={entry}|37=Y|38=3|44=441", "CQG_1")
    exchange.report(order, "150=1|39=1|37=Y|32=1|31=441|14=1", "CQG_1")
    world.amend(order, limit_price=Decimal(442))
    exchange.wait(0)
    (amendment,) = exchange.of_type("G")
    assert [amendment.get(tag) for tag in (Tag.OrigClOrdID, Tag.OrderID, Tag.OrderQty)] == ["CQG_1", "Y", "3"]
    exchange.report(order, "150=4|39=4|37=Y|14=1", "CQG_2")
    assert (order.status, order.filled_quantity, Order.objects.count()) == ("cancelled", 1, 1)


def test_a_reject_that_names_no_request_settles_the_one_that_was_asked_about(world, exchange):
    lost, slow = (world.place(world.customer(), 1, "440") for _ in range(2))
    exchange.wait(0)
    exchange.wait(6)
    assert len(exchange.of_type("H")) == 1
    exchange.say("35=j|45=0|372=H|380=0")
    exchange.report(slow, "20=3|150=0|39=0")
    lost.refresh_from_db()
    assert (lost.status, slow.status, len(exchange.of_type("H"))) == ("denied", "working", 2)


def test_an_order_in_the_list_is_not_asked_about(exchange, order):
    exchange.log_on()
    exchange.report(order, "20=3|150=0|39=0")
    exchange.say(LISTED)
    exchange.say("35=UAO")
    assert (len(exchange.of_type("UAF")), exchange.of_type("H")) == (2, [])


def test_the_list_shows_orders_changed_or_placed_elsewhere(world, exchange, order):
    entry, before = order.instructions.get().ref, len(exchange.sent)
    exchange.log_on()
    exchange.report(order, "150=1|39=1|37=Y|32=1|31=440|14=1|60=20250520-03:01:00", "CQG_1")
    exchange.report(order, f"20=3|150=1|39=1|41={entry}|37=Y|38=3|14=1", "CQG_1")
    exchange.report(order, "20=3|150=0|39=0|37=Z|38=4|40=2|44=430", "CQG_9")
    exchange.say(LISTED)
    found = Order.objects.order_by("id").values_list("origin", "quantity", "filled_quantity", "limit_price")
    assert list(found) == [("customer", 3, 1, 440), ("exchange", 4, 0, 430)]
    assert [each.type for each in exchange.sent[before:]] == ["UAF", "UAN"]
    assert world.figures(order.account).provisional_margin == 7 * 36_174_600


@pytest.fixture
def venue():
    venue = Venue(Store(":memory:"), shipped_rulebook(), NOW, (2, 2, 2), protection_ticks=1)
    venue.move(CORN, Decimal(450))
    return venue


def request(ask, ref, order, **more):
    return orders.write(Request(ask=ask, ref=ref, account="286", terms=order, time=NOW, **more), CQG)


@pytest.mark.parametrize(
    ("ask", "released", "status"),
    [(RequestType.CANCEL, {"OrderQty": 1}, "4"), (RequestType.AMEND, {"OrdType": 2}, "5")],
)
def test_the_simulator_refuses_a_tag_that_cqg_does_not_list(venue, ask, released, status):
    handler = OrderHandler(venue, CQG)
    (working,) = handler.handle(request(RequestType.NEW, "a", terms(1, "440")))
    change = request(ask, "b", terms(1, "441"), previous_ref="a", exchange_order_id=working.get(Tag.OrderID))
    ((refused,), (done,)) = handler.handle(change.plus(**released)), handler.handle(change)
    assert (refused.type, refused.get(Tag.RefTagID)) == ("3", str(Tag[next(iter(released))].value))
    assert done.get(Tag.OrdStatus) == status


def test_what_a_protected_market_order_cannot_fill_rests_at_its_limit(venue):
    venue.enter("a", "286", terms(-6))
    ticket = venue.find("a")
    assert (ticket.status, ticket.filled, ticket.limit) == ("working", 4, Decimal("449.5"))


def test_a_protected_stop_rests_when_the_price_gaps_past_it(venue):
    venue.enter("a", "286", terms(-1, type=OrderType.STOP, stop_price=Decimal(445)))
    venue.move(CORN, Decimal(440))
    assert (venue.find("a").filled, venue.find("a").limit) == (0, Decimal("444.75"))


@pytest.mark.parametrize(("limit", "status"), [("445.25", "rejected"), ("445", "working")])
def test_a_sell_stop_limits_limit_may_not_be_above_its_stop(venue, limit, status):
    venue.enter("a", "286", terms(-1, limit, type=OrderType.STOP_LIMIT, stop_price=Decimal(445)))
    assert venue.find("a").status == status
