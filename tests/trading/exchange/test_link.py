"""QuickFIX against the simulator's own sockets."""

from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from queue import SimpleQueue
from threading import Event, Thread

import pytest
import trustme

from accounts.core import clock
from accounts.core.redis import presence
from portal.stack.home import free_port
from tests.support.demo import eventually
from tests.support.world import CORN, terms
from trading.exchange.fix.order_link import FixOrderLink
from trading.exchange.fix.profiles import CQG, PLAIN
from trading.exchange.fix.session import LinkConfig
from trading.exchange.link import LoggedOn, LoggedOut, Traffic
from trading.exchange.simulator import control, server
from trading.exchange.stored_numbers import StoredNumbers
from trading.orders.messages import NeverSeen, Report, Request, RequestType


@pytest.fixture
def config(committed, settings, tmp_path):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(tmp_path / "exchange.pem")
    settings.SIMULATOR_DIR, settings.SIMULATOR_CERT_FILE = tmp_path, str(tmp_path / "exchange.pem")
    settings.FIX_PORT, settings.SIMULATOR_CONTROL_PORT = free_port(), free_port()
    return LinkConfig(
        host="127.0.0.1",
        port=settings.FIX_PORT,
        sender=settings.FIX_SENDER,
        target=settings.FIX_TARGET,
        password=settings.FIX_PASSWORD,
        vendor="Sample",
        tls=True,
        ca_file=str(tmp_path / "ca.pem"),
    )


@contextmanager
def simulator():
    stop = Event()
    thread = Thread(target=server.run, args=(stop,))
    thread.start()
    try:
        eventually(lambda: presence.is_up("simulator"))
        yield
    finally:
        stop.set()
        thread.join()
        presence.clear("simulator")


@contextmanager
def linked(config, **more):
    events = SimpleQueue()
    link = FixOrderLink(config, events, **more)
    link.start()
    try:
        yield link, events
    finally:
        link.stop()


def next_of(events, kind, wanted=lambda event: True):
    while not (isinstance(event := events.get(timeout=20), kind) and wanted(event)):
        pass
    return event


def request(ask, ref):
    return Request(ask=ask, ref=ref, account="286", terms=terms(2, "445"), time=clock.now())


@pytest.mark.parametrize(("name", "profile"), [("plain", PLAIN), ("cqg", CQG)])
def test_a_fill_made_while_the_link_was_down_is_recovered_after_a_restart(config, settings, name, profile):
    settings.FIX_PROFILE, config = name, replace(config, profile=profile)
    with simulator():
        control.set_price(contract=CORN, price=Decimal(450))
        with linked(config) as (link, events):
            logon = next_of(events, Traffic)
            next_of(events, LoggedOn)
            link.send(request(RequestType.NEW, "a"))
            assert next_of(events, Report).status == "working"
        control.set_price(contract=CORN, price=Decimal(444))
    with simulator(), linked(config) as (link, events):
        next_of(events, LoggedOn)
        link.ask_for_missed_fills()
        for ref in ("a", "never sent"):
            link.send(request(RequestType.STATUS, ref))
        reports = []
        while not isinstance(answer := next_of(events, Report | NeverSeen), NeverSeen):
            reports.append(answer)
        assert [(each.execution.quantity, each.execution.price) for each in reports if each.execution] == [
            (2, 445)
        ]
        assert (("filled", CORN) in {(each.status, each.contract) for each in reports}, answer.ref) == (
            True,
            "never sent",
        )
    assert ("96=***" in logon.text, settings.FIX_PASSWORD in logon.text) == (True, False)


def test_a_wrong_password_is_told_and_nothing_is_sent(config):
    with simulator(), linked(replace(config, password="wrong")) as (link, events):
        assert "Wrong name or password" in next_of(events, Traffic, lambda event: event.incoming).text
        assert not link.send(request(RequestType.NEW, "a"))


@pytest.mark.parametrize(
    "fault", [{"ca_file": ""}, {"host": "localhost"}], ids=["unknown authority", "other name"]
)
def test_no_logon_reaches_a_server_whose_certificate_fails(config, caplog, fault):
    with simulator(), linked(replace(config, **fault)) as (link, _):
        eventually(lambda: "CERTIFICATE_VERIFY_FAILED" in caplog.text)
        assert not link.is_up


def test_the_link_logs_on_again_after_a_refusal_and_after_a_drop(config, settings):
    settings.FIX_PASSWORD = "changed"
    with linked(config) as (link, events):
        with simulator():
            next_of(events, Traffic, lambda event: event.type == "5")
            settings.FIX_PASSWORD = config.password
            next_of(events, LoggedOn)
        next_of(events, LoggedOut)
        with simulator():
            next_of(events, LoggedOn)
            link.send(request(RequestType.STATUS, "never sent"))
            assert next_of(events, NeverSeen).ref == "never sent"


def test_the_simulator_speaks_4_4_and_keeps_its_numbers(config, settings):
    settings.FIX_VERSION, config = "4.4", replace(config, profile=replace(PLAIN, version="4.4"))
    with simulator():
        control.set_price(contract=CORN, price=Decimal(444))
        for ref in ("a", "b"):
            with linked(config, store=StoredNumbers("session")) as (link, events):
                next_of(events, LoggedOn)
                link.send(request(RequestType.NEW, ref))
                assert next_of(events, Report, lambda report: report.execution).ref == ref
    assert StoredNumbers("session").load().outgoing > 6
