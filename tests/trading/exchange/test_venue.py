from datetime import date, datetime, timedelta
from decimal import Decimal

import pytest

from tests.support.world import CORN, TUESDAY, terms
from trading.exchange.simulator import commands
from trading.exchange.simulator.store import Store
from trading.exchange.simulator.venue import Venue
from trading.markets.shipped import shipped_rulebook
from trading.orders.terms import OrderType, TimeInForce


class Floor:
    """A venue whose market maker quotes 2 lots at 449.75 and 450.25, and 3 more a tick further out."""

    def __init__(self, path):
        self.path = path
        self.restart()
        commands.set_price(self.venue, CORN, Decimal(450))

    def restart(self):
        self.venue = Venue(Store(self.path), shipped_rulebook(), datetime.fromisoformat(TUESDAY), (2, 3))

    def enter(self, ref, *args, **kwargs):
        self.venue.enter(ref, "account", terms(*args, **kwargs))
        self.venue.commit()

    def __getitem__(self, ref):
        ticket = self.venue.find(ref)
        return ticket.status, [(trade.quantity, float(trade.price)) for trade in ticket.trades]


@pytest.fixture
def floor(tmp_path):
    return Floor(tmp_path / "exchange")


def stop(price, kind=OrderType.STOP):
    return {"type": kind, "stop_price": Decimal(price)}


@pytest.mark.parametrize(
    ("lots", "price", "lasting", "outcome"),
    [
        (3, None, "day", ("filled", [(2, 450.25), (1, 450.5)])),
        (-6, None, "day", ("cancelled", [(2, 449.75), (3, 449.5)])),
        (1, "460", "day", ("filled", [(1, 450.25)])),
        (3, "450.25", "ioc", ("cancelled", [(2, 450.25)])),
        (3, "450.25", "fok", ("cancelled", [])),
        (3, "450.50", "fok", ("filled", [(2, 450.25), (1, 450.5)])),
        (1, "450", "day", ("working", [])),
        (1, "450.1", "day", ("rejected", [])),
        (1, "480.25", "day", ("rejected", [])),
    ],
)
def test_an_order_meets_the_book(floor, lots, price, lasting, outcome):
    floor.enter("a", lots, price, time_in_force=TimeInForce(lasting))
    assert floor["a"] == outcome


def test_price_then_time_and_an_amendment_loses_its_place_even_across_a_restart(floor):
    for ref, price in (("worse", "449.75"), ("first", "450"), ("second", "450"), ("third", "450")):
        floor.enter(ref, 1, price)
    floor.venue.change("first again", "first", terms(2, "450"))
    floor.venue.commit()
    floor.restart()
    floor.enter("seller", -3, "449")
    assert [floor[ref] for ref in ("second", "third", "first", "worse")] == [
        ("filled", [(1, 450)]),
        ("filled", [(1, 450)]),
        ("working", [(1, 450)]),
        ("working", []),
    ]


def test_one_stop_sets_off_the_next_and_a_stop_limit_rests(floor):
    floor.enter("near", -1, **stop("448"))
    floor.enter("far", -1, **stop("447.75"))
    floor.enter("limit", -1, "449", **stop("448", OrderType.STOP_LIMIT))
    floor.venue.move(CORN, Decimal(448))
    assert [floor[ref] for ref in ("near", "far", "limit")] == [("filled", [(1, 447.75)])] * 2 + [
        ("working", [])
    ]


def test_a_change_must_name_the_last_accepted_request(floor):
    floor.enter("a", 1, "440")
    floor.venue.change("b", "a", terms(1, "441"))
    floor.venue.change("c", "a", None)
    assert (floor["a"], list(floor.venue.find("c").refused)) == (("working", []), ["c"])


@pytest.mark.parametrize(
    ("now", "alive"),
    [("05-21T01:19", "day gtd gtc"), ("05-21T01:20", "gtd gtc"), ("05-23T10:00", "gtc"), ("12-15T10:00", "")],
)
def test_orders_expire_with_their_last_session(floor, now, alive):
    for lasting in ("day", "gtd", "gtc"):
        until = date(2025, 5, 22) if lasting == "gtd" else None
        floor.enter(lasting, 1, "440", time_in_force=TimeInForce(lasting), expire_date=until)
    floor.venue.advance(datetime.fromisoformat(f"2025-{now}+07:00"))
    assert [ref for ref in ("day", "gtd", "gtc") if floor[ref][0] == "working"] == alive.split()


def test_nothing_trades_while_the_market_is_shut_and_the_book_uncrosses_when_it_opens(floor):
    floor.enter("resting", 1, "445", time_in_force=TimeInForce.GTC)
    floor.venue.advance(datetime.fromisoformat("2025-05-21T03:00+07:00"))
    floor.venue.move(CORN, Decimal(440))
    floor.enter("late", 1)
    assert (floor["resting"], floor["late"]) == (("working", []), ("rejected", []))
    floor.venue.advance(datetime.fromisoformat("2025-05-21T07:00+07:00"))
    assert floor["resting"] == ("filled", [(1, 445)])


def test_orders_wait_through_the_nano_phases_and_then_match_by_time_even_across_a_restart(floor):
    nano, gtc = {"contract": "SI5COU25"}, {"contract": "SI5COU25", "time_in_force": TimeInForce.GTC}
    commands.set_price(floor.venue, "SI5COU25", Decimal(50))
    commands.set_price(floor.venue, "SI5COZ25", Decimal(50))
    commands.set_price(floor.venue, "SI5COZ25", Decimal(60))
    floor.venue.commit(markets=True)
    floor.restart()
    floor.enter("paused", 1, "50", **gtc)

    floor.venue.advance(floor.venue.now + timedelta(minutes=1))
    floor.enter("day", 1, "50", **nano)
    floor.enter("seller", -1, "50", **gtc)
    floor.enter("buyer", 1, "55", **gtc)
    floor.venue.advance(floor.venue.now + timedelta(minutes=1))
    floor.venue.change("cancel", "buyer", None)
    assert [floor[ref][0] for ref in ("paused", "day", "buyer")] == ["rejected", "rejected", "working"]

    floor.venue.advance(floor.venue.now + timedelta(minutes=1))
    assert floor["buyer"] == floor["seller"] == ("filled", [(1, 50)])
    assert floor.venue.status("SI5COU25").band.high == Decimal("62.5")


def test_a_stop_waits_out_the_dynamic_breaker(floor):
    floor.venue.advance(datetime.fromisoformat("2026-03-04T10:00+07:00"))
    commands.set_price(floor.venue, "SIEU26", Decimal(70))
    floor.enter("far", 1, "50", "SIEU26")
    floor.enter("stop", -1, contract="SIEU26", **stop("65"))
    floor.venue.move("SIEU26", Decimal(63))
    assert (floor.venue.status("SIEU26").phase, floor["far"][0], floor["stop"][0]) == (
        "halted",
        "working",
        "working",
    )

    floor.venue.advance(floor.venue.now + timedelta(minutes=2))
    assert floor["stop"] == ("filled", [(1, 62.995)])


def test_a_locked_market_has_no_buyer(floor):
    commands.set_price(floor.venue, CORN, Decimal(420), locked=True)
    floor.enter("sell", -1)
    floor.enter("buy", 1)
    assert (floor["sell"], floor["buy"]) == (("cancelled", []), ("filled", [(1, 420.25)]))
