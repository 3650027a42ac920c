"""The link against the simulator's WebAPI, over sockets: logging on, and every way of losing the session."""

import logging
import runpy
import socket
import time

import pytest
from django.core.exceptions import ImproperlyConfigured

import portal.settings
from accounts.core.redis import bus
from portal.logs import Formatter
from tests.support.demo import eventually
from trading.exchange.cqg.config import is_safe_url
from trading.exchange.cqg.limits import Logons
from trading.exchange.on_demand.link import PriceFault, PricesLive
from trading.exchange.simulator.webapi.server import WebApi


def answering(**result):
    class Answering(WebApi):
        logons = 0

        def judge(self, logon):
            self.logons += 1
            return {name: value() if callable(value) else value for name, value in result.items()}

    return Answering


def test_prices_come_over_tls_and_stopping_frees_the_login(bench, tmp_path):
    server = bench.server(tls_folder=tmp_path)
    client = bench.client(server)
    assert (client.quote().settlement, client.link.is_up) == (450, True)
    client.link.stop()
    eventually(lambda: server.api.session is None)
    assert not client.link.is_up


def test_the_password_never_goes_to_a_server_with_an_unknown_certificate(bench, tmp_path):
    server = bench.server(tls_folder=tmp_path, api=answering(result_code=0))
    cause = bench.client(server, ca_file="").fault(None)
    assert (cause.code, "PORTAL_CQG_CA_FILE" in cause.detail, server.api.logons) == (
        "cqg_bad_certificate",
        True,
        0,
    )


def test_a_wrong_password_is_explained(bench):
    assert bench.client(bench.server(), password="wrong").fault(None).detail == (
        "CQG refused the logon (101: Wrong user, password or application). "
        "Check PORTAL_CQG_USER, PORTAL_CQG_PASSWORD and PORTAL_CQG_APP_ID."
    )


@pytest.mark.parametrize(
    ("result", "code"),
    [(103, "cqg_needs_one_time_password"), (104, "cqg_password_expired"), (107, "cqg_logged_off")],
)
def test_each_refusal_of_a_logon_has_its_cause(bench, result, code):
    assert bench.client(bench.server(api=answering(result_code=result))).fault(None).code == code


def test_another_session_is_not_thrown_off_and_is_followed_once_it_ends(bench):
    server = bench.server()
    first = bench.client(server)
    first.quote()
    second = bench.client(server)
    assert second.fault(None).code == "cqg_other_session"
    server.trade(server.corn, "451")
    first.quote(last=451)
    assert not any(isinstance(event, PriceFault) for event in first.seen)
    first.link.stop()
    assert second.quote().last == 451


def test_after_a_cut_the_base_time_and_the_contract_ids_are_taken_anew(bench):
    server = bench.server()
    client = bench.client(server)
    before = client.quote()
    server._offset += (later := before.time.replace(hour=before.time.hour + 1) - before.time)
    server.cut()
    assert client.fault(None).code == "cqg_unreachable"
    after = client.quote()
    assert (after.settled_on, later / 2 < after.time - before.time < later * 2) == (before.settled_on, True)


def test_redirects_are_followed_at_logon_and_later(bench):
    second, third = bench.server(), bench.server()
    second.trade(second.corn, "451")
    third.trade(third.corn, "452")
    client = bench.client(bench.server(api=answering(result_code=106, redirect_url=second.url)))
    assert client.quote().last == 451
    second.do(lambda: second.api.log_off(2, third.url))
    client.quote(last=452)


def test_a_redirect_out_of_tls_is_not_followed(bench, tmp_path):
    plain = bench.server(api=answering(result_code=0))
    secure = bench.server(tls_folder=tmp_path, api=answering(result_code=106, redirect_url=plain.url))
    assert (bench.client(secure).fault(None).code, plain.api.logons) == ("cqg_bad_redirect", 0)


def test_a_circle_of_redirects_ends(bench):
    server = bench.server(api=answering(result_code=106, redirect_url=lambda: server.url))
    assert (bench.client(server, retry_seconds=60).fault(None).code, server.api.logons) == (
        "cqg_bad_redirect",
        4,
    )


@pytest.mark.parametrize(
    ("url", "is_safe"),
    [
        *(
            (url, True)
            for url in ("wss://api.example.com:443", "ws://127.0.0.1:9", "ws://[::1]/", "ws://localhost")
        ),
        *(
            (url, False)
            for url in ("ws://example.com", "ws://127.0.0.1.example.com", "ws://192.0.2.1", "wss://")
        ),
        *(
            (url, False)
            for url in ("https://example.com", "wss://a:b@example.com", "wss://example.com:x", "")
        ),
    ],
)
def test_only_loopback_may_do_without_tls(url, is_safe):
    assert is_safe_url(url) == is_safe


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"URL": "ws://example.com"}, "Plain ws:// is for loopback only."),
        ({"PASSWORD": "", "APP_ID": ""}, "also need PORTAL_CQG_PASSWORD, PORTAL_CQG_APP_ID."),
    ],
)
def test_the_settings_refuse_an_unsafe_or_partial_login(monkeypatch, given, words):
    for name, value in (
        {"URL": "ws://127.0.0.1:9", "USER": "a", "PASSWORD": "b", "APP_ID": "c"} | given
    ).items():
        monkeypatch.setenv(f"PORTAL_CQG_{name}", value)
    with pytest.raises(ImproperlyConfigured, match=words):
        runpy.run_path(portal.settings.__file__)


def test_the_password_is_masked_in_logs(monkeypatch):
    monkeypatch.setenv("PORTAL_CQG_PASSWORD", "webapi-password")
    line = Formatter(as_json=False).format(
        logging.makeLogRecord({"msg": "CQG says: webapi-password is wrong"})
    )
    assert line.endswith("CQG says: *** is wrong")


def test_the_servers_pings_are_answered(bench):
    server = bench.server()
    client = bench.client(server)
    client.quote()
    server.do(lambda: (server.api.ping(), server.api.ping()))
    eventually(lambda: not server.api._pings)
    assert server.subscribed() == {"ZCEZ25"}  # A wrong answer would have ended the session.


def test_a_pause_stops_the_quotes_and_costs_no_logon(bench):
    server = bench.server()
    client = bench.client(server, silent_seconds=0.3)
    client.quote()
    session = server.api.session
    server.hang()
    assert (client.fault(None).code, client.link.is_up) == ("cqg_silent", False)
    told = len(client.seen)
    server.trade(server.corn, "451")
    server.hang(False)
    client.quote(last=451)
    assert (client.seen[told], server.api.session) == (PricesLive(None), session)


def test_a_hung_session_is_given_up(bench):
    server = bench.server()
    client = bench.client(server, silent_seconds=0.2, patience_seconds=0.5)
    client.quote()
    server.hang()
    server.do(lambda: setattr(server.api, "session", None))
    assert client.fault(None).code == "cqg_silent"
    assert client.quote().settlement == 450


def test_a_server_that_accepts_and_says_nothing_is_given_up(bench):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        url = f"ws://127.0.0.1:{mute.getsockname()[1]}"
        cause = bench.client(bench.server(), url=url, patience_seconds=0.2).fault(None)
    assert "timed out. Check PORTAL_CQG_URL" in cause.detail


def test_a_missing_file_of_authorities_is_named(bench, tmp_path):
    cause = bench.client(bench.server(tls_folder=tmp_path), ca_file=str(tmp_path / "none.pem")).fault(None)
    assert (cause.code, "none.pem" in cause.detail) == ("cqg_bad_certificate", True)


@pytest.mark.parametrize(
    ("data", "error"),
    [
        (b"\xff\xff\xff", "not protobuf"),
        ("hello", "text where protobuf was expected"),
        (bytes.fromhex("4a06 0801 1202 0800"), "market_data[0].quotes[0].price is missing"),
    ],
)
def test_garbage_ends_the_session_and_a_new_one_follows(bench, data, error):
    server = bench.server()
    client = bench.client(server)
    client.quote()
    server.send_raw(data)
    assert client.fault(None).detail == f"CQG sent something that cannot be read: {error}."
    assert client.quote().settlement == 450


def test_logons_stay_within_the_daily_limit_across_restarts(bench, monkeypatch):
    now, made = [time.time()], 0
    end = now[0] + 24 * 3600
    monkeypatch.setattr("trading.exchange.cqg.limits.time", type("Clock", (), {"time": lambda: now[0]}))
    while now[0] < end:
        logons = Logons("broker")
        now[0] += logons.wait_seconds() + 1
        logons.count()
        made += 1
    assert (180 < made < 200, Logons("broker").can_spare_one, Logons("other").can_spare_one) == (
        True,
        False,
        True,
    )


def test_a_link_counts_its_logon_and_waits_when_none_is_left(bench):
    server = bench.server()
    bus.client().set("cqg:logons:broker", time.time() + (Logons.IN_HAND - 1.5) * Logons.REFILL_SECONDS)
    client = bench.client(server)
    client.quote()
    server.cut()
    client.fault(None)
    assert (client.fault(None).code, server.api.session) == ("cqg_logons_spent", None)
