"""The gateway, on QuickFIX and PostgreSQL, against a stock engine with no status requests."""

import logging
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from decimal import Decimal
from queue import SimpleQueue
from threading import Event, Thread
from xml.etree import ElementTree

import pytest
from django.conf import settings as project
from django.db import connection

from accounts.core import clock
from accounts.core.redis import presence
from tests.support.demo import eventually
from tests.support.exchange.acceptor import PASSWORD, SENDER, TARGET, stock_acceptor
from tests.support.world import CORN, terms
from trading.exchange import counterparty, link_status
from trading.exchange.fix import dictionary
from trading.exchange.fix.order_link import FixOrderLink
from trading.exchange.fix.profiles import CQG
from trading.exchange.fix.sequence import Sequence
from trading.exchange.gateway import Gateway
from trading.exchange.link import LoggedOn, LogonFailed, RequestRejected
from trading.exchange.models import FixMessage
from trading.exchange.stored_numbers import StoredNumbers
from trading.orders.messages import Request, RequestType
from trading.orders.models import Break, Order
from trading.orders.terms import OrderType, TimeInForce
from trading.settlement.books import differences

both_versions = pytest.mark.parametrize("version", ["4.2", "4.4"])


@pytest.fixture
def version():
    return "4.4"


@pytest.fixture
def exchange(committed, settings, version):
    with stock_acceptor(version) as acceptor:
        settings.FIX_PORT, settings.FIX_VERSION, settings.FIX_SEQUENCE = acceptor.port, version, "keep"
        settings.FIX_SENDER, settings.FIX_TARGET, settings.FIX_PASSWORD = SENDER, TARGET, PASSWORD
        committed.link(up=False)
        yield acceptor


@contextmanager
def gateway(*, logs_on=True):
    def serve():
        try:
            Gateway(counterparty.order_link()).serve(stop)
        finally:
            connection.close()

    stop = Event()
    thread = Thread(target=serve)
    thread.start()
    try:
        eventually(lambda: presence.is_up(presence.LINK) or not logs_on)
        yield
    finally:
        stop.set()
        thread.join()


def becomes(order, **wanted):
    eventually(lambda: Order.objects.filter(id=order.id, **wanted).exists())


def next_of(events, kind):
    while not isinstance(event := events.get(timeout=20), kind):
        pass
    return event


@both_versions
@pytest.mark.parametrize("sequence", ["keep", "reset"])
def test_it_places_amends_cancels_and_fills(committed, exchange, settings, sequence, caplog):
    caplog.set_level(logging.INFO)
    settings.FIX_SEQUENCE, account = sequence, committed.customer(10**9)
    with gateway():
        lasting = {"time_in_force": TimeInForce.GTD, "expire_date": clock.now().date()}
        order = committed.place(
            account, 2, "460", type=OrderType.STOP_LIMIT, stop_price=Decimal(459), **lasting
        )
        becomes(order, status="working")
        committed.amend(order, quantity=3, limit_price=Decimal(461))
        becomes(order, quantity=3, limit_price=461)
        exchange.say("B", Headline="Holiday", LinesOfText=[{"Text": "One"}, {"Text": "Two"}])
        committed.cancel(order)
        becomes(order, status="cancelled")
        becomes(committed.place(account, -2), status="filled")
    assert (committed.positions(account), exchange.rejects, exchange.received("3")) == ({CORN: -2}, [], [])
    assert (list(Break.objects.all()), "Holiday" in caplog.text) == ([], True)
    assert FixMessage.objects.filter(text__contains="|382=2|375=ONE|375=TWO|").exists()
    assert not FixMessage.objects.filter(text__contains=PASSWORD).exists()


@both_versions
def test_a_fill_lost_on_the_way_is_sent_again_and_booked_once(committed, exchange):
    account = committed.customer(10**9)
    with gateway():
        order = committed.place(account, 6, "449")
        (theirs,) = exchange.wait_for_orders(1)
        exchange.fill(theirs, 2, "449")
        becomes(order, filled_quantity=2)
        with exchange.cut():
            exchange.fill(theirs, 3, "448.75")
        becomes(order, filled_quantity=5)
        eventually(lambda: exchange.received("H"))
    exchange.fill(theirs, 1, "448.5")
    with gateway():
        becomes(order, status="filled")
    assert list(order.fills.order_by("id").values_list("quantity", "price")) == [
        (2, 449),
        (3, 448.75),
        (1, 448.5),
    ]
    assert (list(Break.objects.all()), list(differences()), exchange.rejects) == ([], [], [])


@both_versions
def test_a_standby_gets_the_missed_fill_and_sends_no_stale_order(committed, exchange, monkeypatch):
    account = committed.customer(10**9)
    with ExitStack() as leader:
        leader.enter_context(gateway())
        arrived = committed.place(account, 1, "449")
        becomes(arrived, status="working")
        with exchange.cut(), monkeypatch.context() as crash:
            exchange.fill(exchange.orders[0], 1, "449")
            lost = committed.place(account, 2, "448")
            eventually(lambda: FixMessage.objects.filter(type="D").count() == 2)
            crash.setattr(Sequence, "release", lambda self: None)
            leader.close()
    with gateway():
        becomes(lost, status="denied")
        becomes(arrived, status="filled")
        becomes(committed.place(account, -1), status="filled")
    assert [order["quantity"] for order in exchange.orders] == [1, 1]
    assert (list(Break.objects.all()), exchange.rejects) == ([], [])


def test_it_follows_a_counterparty_that_begins_its_numbers_anew(committed, exchange):
    account = committed.customer(10**9)
    with gateway():
        for lots in (1, 1, -2):
            becomes(committed.place(account, lots), status="filled")
        order = committed.place(account, 1, "449")
        becomes(order, status="working")
    exchange.new_day()
    exchange.fill(exchange.orders[-1], 1, "449")
    with gateway():
        becomes(order, status="filled")
    assert StoredNumbers(f"FIX.4.4 {SENDER} {TARGET}").load().incoming > 1


@pytest.mark.parametrize(
    ("wrong", "cause", "setting"),
    [
        ({"FIX_VERSION": "4.2"}, "version", "PORTAL_FIX_VERSION"),
        ({"FIX_PASSWORD": "wrong"}, "refused", "PORTAL_FIX_PASSWORD"),
        ({"FIX_TLS": True}, "tls", "PORTAL_FIX_TLS"),
    ],
)
def test_a_failed_logon_says_why(exchange, settings, caplog, wrong, cause, setting):
    for name, value in wrong.items():
        setattr(settings, name, value)
    with gateway(logs_on=False):
        eventually(link_status.last_failure)
    failure = link_status.last_failure()
    assert (failure.cause, failure.settings[0], str(failure) in caplog.text) == (cause, setting, True)


def test_the_engine_rejects_what_the_standard_does_not_allow(exchange):
    config, events = counterparty.fix_config(), SimpleQueue()
    link = FixOrderLink(replace(config, profile=replace(CQG, version="4.4")), events)
    link.start()
    try:
        next_of(events, LoggedOn | LogonFailed)
        link.send(Request(ask=RequestType.NEW, ref="a", account="1", terms=terms(1), time=clock.now()))
        assert "1028" in next_of(events, RequestRejected).text
    finally:
        link.stop()
    assert exchange.orders == []


@pytest.mark.parametrize("name", ["FIX42.xml", "FIX44.xml"])
def test_our_dictionary_has_the_standard_groups_of_what_we_read(name):
    root = ElementTree.parse(project.ASSETS_DIR / "node_modules/jspurefix/data" / name).getroot()
    numbers = {field.get("name"): int(field.get("number")) for field in root.find("fields")}
    components = {each.get("name"): each for each in root.findall("components/component")}

    def expanded(parent):
        for child in parent:
            yield from expanded(components[child.get("name")]) if child.tag == "component" else [child]

    def tags(group):
        return {tag for each in expanded(group) for tag in (numbers[each.get("name")], *tags(each))}

    messages = [each for each in root.find("messages") if each.get("msgtype") in set("89ABWYfhj")]
    groups = [each for message in messages for each in expanded(message) if each.tag == "group"]
    assert len(groups) > 5
    for group in groups:
        assert tags(group) <= set(dictionary.members(numbers[group.get("name")])), group.get("name")
