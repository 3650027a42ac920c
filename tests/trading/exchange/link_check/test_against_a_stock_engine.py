from contextlib import ExitStack
from threading import Event, Thread

import pytest

from accounts.core.redis import presence
from tests.support.demo import eventually
from tests.support.exchange.acceptor import PASSWORD, SENDER, TARGET, stock_acceptor
from tests.support.world import CORN
from tests.trading.exchange.test_stock_engine import becomes, gateway
from trading.exchange.gateway import run as run_gateway
from trading.exchange.models import FixMessage
from trading.orders.models import Break, Order


@pytest.fixture
def exchange(committed, settings, request):
    version = getattr(request, "param", "4.4")
    with stock_acceptor(version) as acceptor:
        settings.FIX_PORT, settings.FIX_VERSION, settings.FIX_SEQUENCE = acceptor.port, version, "keep"
        settings.FIX_SENDER, settings.FIX_TARGET, settings.FIX_PASSWORD = SENDER, TARGET, PASSWORD
        settings.FIX_PRICES, settings.PRICE_STALE_SECONDS = False, 600
        yield acceptor


@pytest.mark.parametrize("exchange", ["4.2", "4.4"], indirect=True)
def test_a_gateway_carries_on_after_it_with_nothing_lost_or_added(committed, exchange, check):
    account = committed.customer(10**9)
    with ExitStack() as running:
        running.enter_context(gateway())
        order = committed.place(account, 2, "449")
        becomes(order, status="working")
        with exchange.cut():
            lost = committed.place(account, 1, "448")
            eventually(lambda: FixMessage.objects.filter(type="D").count() == 2)
            exchange.fill(exchange.orders[0], 2, "449")
            running.close()

    passed, said = check(account=account.number)

    assert not presence.is_up(presence.LINK)
    assert (passed, "must be pushed" in said, "were booked: 1" in said) == (True, True, True), said
    with gateway():
        becomes(committed.place(account, -1), status="filled")
    becomes(lost, status="denied")
    assert (committed.positions(account), Order.objects.count(), Break.objects.count()) == ({CORN: 1}, 3, 0)
    assert ([each["status"] for each in exchange.orders], exchange.rejects) == (["2", "4", "2"], [])


@pytest.mark.parametrize(
    ("name", "wrong"), [("FIX_VERSION", "4.2"), ("FIX_PASSWORD", "wrong"), ("FIX_SEQUENCE", "reset")]
)
def test_it_names_a_wrong_version_password_or_sequence_mode(exchange, check, settings, name, wrong):
    setattr(settings, name, wrong)
    passed, said = check()
    assert (passed, f"PORTAL_{name}" in said) == (False, True), said


def test_it_does_not_restart_kept_numbers_under_an_open_order(committed, exchange, check, settings):
    with gateway():
        becomes(committed.place(committed.customer(), 1, "449"), status="working")
    settings.FIX_SEQUENCE = "reset"
    passed, said = check()
    assert (passed, "PORTAL_FIX_SEQUENCE=keep" in said, len(exchange.received("A"))) == (False, True, 1)


def test_an_unknown_account_is_named(exchange, check):
    passed, said = check(account="UNKNOWN")
    assert (passed, "Check the account's id" in said, "DANGER" in said) == (False, True, False), said


@pytest.mark.parametrize("trouble", ["interrupt", "hang up"])
def test_the_order_is_cancelled_after_trouble(exchange, check, trouble):
    def on_line(line, progress):
        if "order: placed" in line:
            progress.stop.set() if trouble == "interrupt" else exchange.hang_up()
            progress.step_seconds = 4

    passed, said = check(account="286", on_line=on_line)
    assert ("order: cancelled" in said, exchange.orders[0]["status"]) == (True, "4"), said
    assert not (passed and trouble == "interrupt")


def test_an_order_left_behind_is_alarmed_and_staff_can_cancel_it(committed, exchange, check):
    account = committed.customer()
    with ExitStack() as outage:

        def on_line(line, progress):
            if "order: amended" in line:
                outage.enter_context(exchange.cut())
                progress.step_seconds = 0.2
            elif "DANGER" in line:
                outage.close()

        passed, said = check(account=account.number, on_line=on_line)
    assert (passed, "DANGER THE TEST ORDER MAY STILL BE WORKING" in said) == (False, True), said
    order = Break.objects.get().order
    with gateway():
        committed.cancel(order)
        becomes(order, status="cancelled")
    assert exchange.orders[0]["status"] == "4"


def test_beside_a_gateway_it_logs_on_to_nothing(exchange, check):
    stop = Event()
    leader = Thread(target=run_gateway, args=(stop,))
    leader.start()
    try:
        eventually(lambda: presence.is_up(presence.LINK))
        assert check()[0]
        passed, said = check(account="286")
    finally:
        stop.set()
        leader.join()
    assert (passed, "Stop every gateway" in said) == (False, True)
    assert (len(exchange.received("A")), exchange.orders) == (1, [])
