from dataclasses import replace
from decimal import Decimal
from functools import partial

import pytest

from accounts.core import clock
from portal.stack.home import free_port
from tests.support.exchange.webapi import PriceServer
from tests.support.world import CORN
from tests.trading.exchange.test_link import config, simulator  # noqa: F401
from trading.exchange import counterparty, selectors
from trading.exchange.link_check.trial_order import far_price
from trading.exchange.models import ProductSymbol
from trading.exchange.simulator import control
from trading.exchange.symbols import Dialect
from trading.markets.selectors import rulebook
from trading.orders.models import Break, Order


@pytest.fixture
def exchange(config, settings, request):  # noqa: F811
    settings.FIX_TLS, settings.FIX_CA_FILE, settings.FIX_VENDOR = True, config.ca_file, "Sample"
    settings.FIX_PROFILE = getattr(request, "param", "plain")
    with simulator():
        control.set_price(contract=CORN, price=Decimal(450))
        yield


@pytest.fixture
def webapi(committed, settings):
    with PriceServer(now=clock.now()) as server:
        for name, value in server.environment.items():
            setattr(settings, name.removeprefix("PORTAL_"), value)
        server.trade(server.list(rulebook().contract(CORN), "450"), "450")
        yield server


@pytest.fixture
def rename(committed):
    def enter(dialect, symbol, factor="1"):
        row = {"dialect": dialect, "symbol": symbol, "price_factor": factor}
        ProductSymbol.objects.create(product="ZCE", by=committed.staff, time=clock.now(), **row)

    yield enter
    for dialect in Dialect:
        selectors.symbols(dialect=dialect).use([])


@pytest.mark.parametrize("exchange", ["plain", "cqg"], indirect=True)
def test_it_reads_a_price_and_places_amends_and_cancels_an_order(committed, exchange, check):
    passed, said = check(account=committed.customer().number)
    assert passed, said
    for step in ("450, so a lot is worth 22,500 USD", "order: placed", "order: amended", "order: cancelled"):
        assert step in said
    assert check()[0]  # As cqg, this logon brings the list of the day's orders, with the test order in it.
    assert (Order.objects.count(), Break.objects.count()) == (0, 0)


@pytest.mark.parametrize("exchange", ["cqg"], indirect=True)
def test_it_names_the_setting_behind_a_failed_logon(exchange, check, monkeypatch):
    right = counterparty.fix_config()
    for wrong, setting in [
        ({"host": "127.0.0.2"}, "PORTAL_FIX_HOST"),
        ({"port": free_port()}, "PORTAL_FIX_PORT"),
        ({"tls": False}, "PORTAL_FIX_TLS"),
        ({"ca_file": ""}, "PORTAL_FIX_CA_FILE"),
        ({"ca_file": "missing.pem"}, "PORTAL_FIX_CA_FILE"),
        ({"password": "wrong"}, "PORTAL_FIX_PASSWORD"),
        ({"sender": "OTHER"}, "PORTAL_FIX_SENDER"),
        ({"target": "OTHER"}, "PORTAL_FIX_TARGET"),
        ({"vendor": ""}, "PORTAL_FIX_VENDOR"),
    ]:
        monkeypatch.setattr(counterparty, "fix_config", partial(replace, right, **wrong))
        passed, said = check(account="286")
        assert (passed, setting in said, "order: placed" in said) == (False, True, False), (wrong, said)


@pytest.mark.parametrize(
    ("symbol", "factor", "advice"),
    [("CORN", "1", "product's symbol"), ("ZCE", "100", "price factor"), ("ZCE", "0.01", "price factor")],
)
def test_fix_prices_show_a_wrong_symbol_or_factor(exchange, check, rename, symbol, factor, advice):
    rename("plain", symbol, factor)
    passed, said = check(account="286", seconds=2 if symbol == "CORN" else 20)
    assert (passed, advice in said, "Test order: not sent" in said) == (False, True, True), said


def test_webapi_prices_show_a_wrong_symbol_factor_or_password(exchange, webapi, check, rename, settings):
    assert "ok     ZCEZ25 as F.US.ZCEZ25: 450" in check()[1]
    rename("cqg", "F.US.CORN")
    assert "CQG does not know F.US.CORNZ25" in check()[1]
    rename("cqg", "F.US.ZCE", "0.01")
    assert "needs a price factor of 1," in check()[1]
    settings.CQG_PASSWORD = "wrong"
    passed, said = check()
    assert (passed, "PORTAL_CQG_PASSWORD" in said) == (False, True)


def test_a_refused_order_names_what_to_check(exchange, webapi, check, rename):
    rename("plain", "CORN")
    passed, said = check(account="286")
    assert (passed, "not placed" in said, "symbol" in said, "DANGER" in said) == (False, True, True, False), (
        said
    )


def test_a_test_order_that_trades_is_alarmed_and_booked(committed, exchange, check, settings):
    settings.FIX_PRICES, account = False, committed.customer()
    control.set_price(contract=CORN, price=Decimal(425))  # The portal's price is still 450.
    passed, said = check(account=account.number, price=Decimal(430))
    assert (passed, "DANGER THE TEST ORDER TRADED" in said) == (False, True), said
    assert (committed.positions(account), Break.objects.get().account) == ({CORN: 1}, account)


@pytest.mark.parametrize(
    ("given", "complaint"),
    [
        ({"codes": ["F.US.ZCEZ25"]}, "is not listed"),
        ({"codes": ["ZCEZ20"]}, "is not listed"),
        ({"account": "a\x0155=b"}, "needs an account's number"),
        ({"account": ""}, "needs an account's number"),
    ],
)
def test_bad_input_is_refused_before_any_logon(check, given, complaint):
    passed, said = check(**given)
    assert (passed, complaint in said, "Orders" in said) == (False, True, False)


def test_the_bid_is_far_off_and_inside_the_band(world):
    corn, quote = rulebook().contract(CORN), world.price("450")
    low = rulebook().market(corn, quote, clock.now()).band.low
    assert far_price(corn, quote, None) == low + Decimal("0.25")
    assert far_price(corn, None, Decimal(400)) == 400
    for known, given, complaint in [
        (quote, Decimal(449), "too near"),
        (world.price(low), None, "too near"),
        (quote, Decimal("420.1"), "tick"),
        (None, None, "Give --price"),
    ]:
        with pytest.raises(ValueError, match=complaint):
            far_price(corn, known, given)
