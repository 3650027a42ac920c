"""What any counterparty may say by the standard, and what the portal makes of it."""

import logging
from dataclasses import replace
from decimal import Decimal

import pytest

from tests.support.exchange.scripted import Scripted
from tests.support.world import CORN
from trading.exchange.fix.profiles import PLAIN
from trading.exchange.fix.wire import Tag
from trading.exchange.symbols import Naming, Symbols
from trading.orders.models import Break, Order
from trading.orders.terms import TimeInForce
from trading.settlement.books import differences

LOT = 36_174_600
FILL = "32=5|31=450|14=5"


@pytest.fixture
def exchange(world):
    return Scripted()


@pytest.fixture
def order(world, exchange):
    return exchange.working(world.place(world.customer(10**9), 5, "450"))


def breaks():
    return list(Break.objects.order_by("id").values_list("kind", "order", "account", "count"))


@pytest.mark.parametrize(
    ("text", "ref"),
    [
        (f"20=0|150=2|39=2|382=2|375=A|375=B|{FILL}", None),
        (f"20=0|150=2|39=2|{FILL}", ""),
        (f"20=0|150=2|39=2|1=|{FILL}", ""),
        (f"20=0|150=2|39=3|{FILL}", None),
        (f"20=0|150=2|39=2|55=ZCE|200=202512|{FILL}", None),
        (f"20=0|150=2|39=2|55=ZCE|44=soon|{FILL}", None),
        (f"150=F|39=2|{FILL}", None),
    ],
)
def test_a_valid_fill_is_booked_however_it_is_written(world, exchange, order, text, ref):
    exchange.report(order, text, ref)
    assert (order.status, world.positions(order.account), breaks()) == ("filled", {CORN: 5}, [])
    assert Order.objects.count() == 1


@pytest.mark.parametrize(
    ("code", "status"),
    [
        *((code, "working") for code in "015679ADE"),
        *((code, "expired") for code in "3BC"),
        ("4", "cancelled"),
        ("8", "rejected"),
    ],
)
def test_every_standard_status_is_taken(exchange, order, code, status):
    exchange.report(order, f"20=3|150={code}|39={code}")
    assert (order.status, breaks()) == (status, [])


def test_an_order_that_lasts_is_still_working_when_it_is_done_for_the_day(world, exchange):
    order = exchange.working(world.place(world.customer(), 1, "440", time_in_force=TimeInForce.GTC))
    exchange.report(order, "150=3|39=3")
    assert (order.status, world.figures(order.account).provisional_margin) == ("working", LOT)


def test_a_fill_that_cannot_be_read_names_its_order_and_account(exchange, order):
    for _ in range(2):
        exchange.report(order, "17=T|150=2|39=2|32=5|31=NaN|14=5", ref="")
    assert breaks() == [("unreadable", order.id, order.account_id, 2)]


def test_a_restatement_is_taken_margined_and_shown(world, exchange, order):
    exchange.report(order, "150=D|39=0|38=8|44=455|151=8")
    exchange.report(order, "20=3|150=0|39=0|38=5|44=450|60=20250520-03:00:00.000")
    assert (order.quantity, order.limit_price, world.figures(order.account).provisional_margin) == (
        8,
        455,
        8 * LOT,
    )
    assert (breaks(), Break.objects.get().evidence) == (
        [("altered", order.id, order.account_id, 1)],
        "5 @ 450 → 8 @ 455",
    )


@pytest.mark.parametrize("bust", ["20=1|150=0", "150=H"])
def test_a_cancelled_trade_can_reopen_its_order(world, exchange, order, bust):
    fill = f"17=T|150=2|39=2|{FILL}|60=20250520-03:00:00.002"
    exchange.report(order, fill)
    exchange.report(order, f"{bust}|19=T|39=0|151=5")
    exchange.report(order, fill)
    assert (order.status, order.filled_quantity, world.positions(order.account)) == ("working", 0, {})
    assert world.figures(order.account).provisional_margin == 5 * LOT

    exchange.report(order, "150=1|39=1|32=2|31=450|14=2")
    world.cancel(order)
    exchange.wait(0)
    assert (len(exchange.of_type("F")), world.positions(order.account), list(differences())) == (
        1,
        {CORN: 2},
        [],
    )


def test_a_cancellation_is_sent_though_the_acknowledgement_was_lost(world, exchange):
    order = world.place(world.customer(), 1, "440")
    exchange.wait(0)
    world.cancel(order)
    exchange.wait(6)
    ((entry,), (cancellation,)) = exchange.of_type("D"), exchange.of_type("F")
    assert cancellation.get(Tag.OrigClOrdID) == entry.get(Tag.ClOrdID)
    exchange.report(order, "150=4|39=4", cancellation.get(Tag.ClOrdID))
    assert (order.status, world.figures(order.account).provisional_margin) == ("cancelled", 0)


def test_a_cancellation_that_came_before_its_order_goes_again_after_it(world, exchange):
    order = world.place(world.customer(), 1, "440")
    exchange.wait(0)
    world.cancel(order)
    exchange.wait(6)
    exchange.refuse("F", "39=8|102=1")
    exchange.wait(6)
    assert len(exchange.of_type("F")) == 1
    exchange.report(order, "150=0|39=0")
    assert len(exchange.of_type("F")) == 2


def test_a_cancellation_names_the_order_both_ways_when_an_amendment_is_unanswered(world, exchange, order):
    world.amend(order, limit_price=Decimal(449))
    exchange.wait(0)
    world.cancel(order)
    exchange.wait(6)
    exchange.refuse("F", "39=8|102=1")
    named = [each.get(Tag.OrigClOrdID) for each in exchange.of_type("F")]
    assert named == [exchange.of_type(kind)[0].get(Tag.ClOrdID) for kind in "GD"]


@pytest.mark.parametrize(
    ("code", "status", "lots"), [("3", "expired", 0), ("2", "filled", 5), ("0", "working", 5)]
)
def test_the_status_on_a_cancel_reject_is_taken(world, exchange, order, code, status, lots):
    world.cancel(order)
    exchange.wait(0)
    exchange.refuse("F", f"39={code}")
    order.refresh_from_db()
    assert (order.status, world.figures(order.account).provisional_margin) == (status, lots * LOT)


def test_news_is_logged_and_opens_no_break(exchange, caplog):
    caplog.set_level(logging.INFO)
    exchange.say("35=B|148=Holiday|33=1|58=Closed")
    exchange.say("35=h|336=1|340=2")
    assert (breaks(), caplog.text.count("News from the exchange")) == ([], 2)


def test_one_cause_has_one_break_with_a_count(world, exchange):
    order = world.place(world.customer(), 1, "440")
    exchange.wait(0)
    for _ in range(4):
        exchange.wait(6)
        exchange.refuse("H", "380=3")
        exchange.say(f"35=AE|34={len(exchange.sent)}")
    assert breaks() == [("unanswered", order.id, order.account_id, 7), ("unreadable", None, None, 4)]


def test_the_operators_symbol_and_factor_hold_both_ways(world):
    exchange = Scripted(replace(PLAIN, symbols=Symbols(namings=[Naming("ZCE", "ZC", Decimal("0.01"))])))
    order = exchange.working(world.place(world.customer(), 1, "450.25"))
    exchange.report(order, "150=2|39=2|32=1|31=4.4975|14=1|44=4.5025")
    (entry,) = exchange.of_type("D")
    assert (entry.get(Tag.Symbol), entry.get(Tag.Price)) == ("ZCZ25", "4.5025")
    assert (order.average_price, world.positions(order.account), breaks()) == (
        Decimal("449.75"),
        {CORN: 1},
        [],
    )
