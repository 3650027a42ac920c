"""Which contracts the link trusts and subscribes to."""

from decimal import Decimal

import pytest

from accounts.core import clock
from tests.support.demo import eventually
from tests.support.world import CORN
from trading.exchange import selectors
from trading.exchange.models import ProductSymbol
from trading.exchange.on_demand.link import PriceFault, Settlements
from trading.exchange.simulator.webapi.session import Session
from trading.exchange.simulator.webapi.state import Quota

JULY, SEPTEMBER, MARCH = "ZCEN25", "ZCEU25", "ZCEH26"


@pytest.fixture
def requests(monkeypatch):
    """The level of each subscription request that the server has had."""
    levels, subscribe = [], Session._subscribe
    monkeypatch.setattr(
        Session, "_subscribe", lambda s, r, out: (levels.append(r.level), subscribe(s, r, out))
    )
    return levels


def with_months(bench, **limits):
    server = bench.server(**limits)
    for code in (JULY, SEPTEMBER, MARCH):
        bench.list(server, code)
    return server


@pytest.mark.parametrize(
    ("difference", "words"),
    [
        ({"tick_value": Decimal("2.5")}, "worth 2.5 at CQG, and 12.5 in the rulebook"),
        ({"tick_size": Decimal("0.0025")}, "needs a price factor of 0.01, and the product's is 1."),
        ({"currency": "EUR"}, "in EUR, and the rulebook in USD"),
        ({"month": "Z35"}, "another contract, F.US.ZCEZ25 (Z35)"),
        ({"symbol": "F.US.MZCEZ25"}, "another contract, F.US.MZCEZ25"),
        ({"scale": Decimal("NaN")}, "nan as a scale"),
    ],
)
def test_a_contract_that_differs_from_the_rulebook_is_not_subscribed_to(bench, difference, words):
    server = with_months(bench)
    server.change(server.corn, **difference)
    client = bench.client(server, CORN, JULY)
    assert words in client.fault().detail
    client.quote(JULY)
    assert (server.subscribed(), client.quotes_seen()) == ({JULY}, [])


def test_the_operators_symbol_and_factor_count_at_once(bench, world):
    server = bench.server()
    server.instruments.clear()
    corn = bench.list(server, CORN, "4.5", symbol="F.US.CORNZ25", tick_size=Decimal("0.0025"))
    server.trade(corn, "4.5125")
    client = bench.client(server)
    assert "CQG does not know F.US.ZCEZ25" in client.fault().detail

    def enter(factor):
        ProductSymbol.objects.create(
            dialect="cqg",
            product="ZCE",
            symbol="F.US.CORN",
            price_factor=factor,
            by=world.staff,
            time=clock.now(),
        )
        selectors.refresh_symbols()
        client.link.subscribe([CORN])

    enter(1)
    assert client.fault().code == "cqg_other_tick"
    enter(Decimal("0.01"))
    quote = client.quote()
    assert (quote.last, quote.bid, quote.settlement) == (Decimal("451.25"), 451, 450)


def test_an_lme_metal_goes_by_its_rolling_symbol(bench):
    server = bench.server()
    bench.list(server, "LDKZ", "9500")
    assert bench.client(server, "LDKZ").quote("LDKZ").settlement == 9500


@pytest.mark.parametrize(
    ("access", "code"),
    [
        ({"delay_ms": 600_000}, "cqg_delayed"),
        ({"level": 6}, "cqg_end_of_day"),
        ({"level": 5}, "cqg_end_of_day"),
    ],
)
def test_delayed_data_gives_settlement_prices_and_no_quote(bench, access, code):
    server = bench.server()
    server.change(server.corn, **access)
    client = bench.client(server)
    assert client.fault().code == code
    server.trade(server.corn, "451")
    server.settle(server.corn, "452")
    client.next(Settlements, lambda event: event.prices.get(server.corn.trade_date) == 452)
    assert client.quotes_seen() == []


@pytest.mark.parametrize(
    ("level", "bid", "size"), [(1, None, 0), (2, Decimal("450.75"), 0), (3, Decimal("450.75"), 50)]
)
def test_a_lower_level_with_trades_is_still_live(bench, level, bid, size):
    server = bench.server()
    server.change(server.corn, level=level)
    server.trade(server.corn, "451")
    quote = bench.client(server).quote()
    assert (quote.last, quote.bid, quote.bid_size) == (451, bid, size)


def test_a_missing_entitlement_is_explained_and_tried_again(bench):
    server = bench.server()
    server.change(server.corn, level=0)
    client = bench.client(server)
    assert (
        client.fault().detail == "This login is not entitled to F.US.ZCEZ25. Ask CQG to enable its exchange."
    )
    server.change(server.corn, level=4)
    client.quote()


def test_an_interrupted_subscription_is_not_live_and_is_left_to_the_server(bench, requests):
    server = with_months(bench)
    client = bench.client(server, CORN, JULY)
    client.quote()
    server.do(lambda: server.api.session.interrupt(server.corn))
    assert client.fault().code == "cqg_interrupted"
    client.seen.clear()
    for _ in range(8):  # The other contract's repeats show that time has passed.
        client.quote(JULY)
    assert client.quotes_seen() == []
    server.trade(server.corn, "451")
    server.do(lambda: server.api.session.interrupt(server.corn, is_over=True))
    assert (client.quote().last, requests) == (451, [4, 4])


@pytest.mark.parametrize(("deleted", "code"), [(False, "cqg_other_tick_value"), (True, "cqg_expired")])
def test_a_contract_that_changes_or_expires_later_is_dropped(bench, deleted, code):
    server = bench.server()
    client = bench.client(server, retry_seconds=60)
    client.quote()
    server.change(server.corn, tick_value=Decimal(25))
    server.do(lambda: server.api.session.update_metadata(server.corn, deleted=deleted))
    assert client.fault().code == code
    eventually(lambda: not server.subscribed())


def test_the_most_needed_get_the_logins_real_limit(bench, requests):
    server = with_months(bench, subscriptions=2)
    client = bench.client(server, "ZSEN25", CORN, JULY, SEPTEMBER, retry_seconds=60)  # The first is unknown.
    client.quote(JULY)
    assert server.subscribed() == {CORN, JULY}
    client.link.subscribe([JULY, CORN, SEPTEMBER])
    client.link.subscribe([MARCH, JULY, CORN, SEPTEMBER])
    assert "All 2 subscriptions" in client.fault().detail
    client.quote(MARCH)
    assert (server.subscribed(), requests) == ({MARCH, JULY}, [4, 4, 0, 4])


def test_a_contract_does_not_give_way_to_one_that_cannot_be_had(bench, requests):
    server = bench.server(subscriptions=1)
    client = bench.client(server)
    client.quote()
    client.link.subscribe([JULY, CORN])
    client.next(PriceFault, lambda fault: fault.cause.code == "cqg_unknown_symbol")
    assert requests == [4]


def test_a_limit_that_the_server_did_not_tell_is_learnt(bench, monkeypatch):
    monkeypatch.setattr(Session, "_limits", lambda *_: {})
    server = with_months(bench, subscriptions=2)
    client = bench.client(server, CORN, JULY, SEPTEMBER, retry_seconds=60)
    assert client.fault(SEPTEMBER).code == "cqg_no_room"
    client.link.subscribe([SEPTEMBER, CORN, JULY])
    eventually(lambda: server.subscribed() == {SEPTEMBER, CORN})


def test_requests_keep_to_the_logins_rates(bench):
    server = with_months(bench, resolutions=Quota(3, 1), subscribing=Quota(2, 1))
    client = bench.client(server, CORN, JULY, SEPTEMBER, MARCH)
    client.quote(MARCH)
    assert [event for event in client.seen if isinstance(event, PriceFault)] == []


def test_a_request_that_is_never_answered_is_made_again(bench, monkeypatch):
    subscribe = Session._subscribe
    monkeypatch.setattr(
        Session, "_subscribe", lambda *_: monkeypatch.setattr(Session, "_subscribe", subscribe)
    )
    client = bench.client(bench.server(), patience_seconds=1)
    assert client.fault().code == "cqg_unanswered"
    client.quote()
