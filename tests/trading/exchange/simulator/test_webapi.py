"""The simulator's WebAPI refuses what CQG would."""

from contextlib import contextmanager

import pytest
from websockets.exceptions import ConnectionClosedError
from websockets.sync.client import connect

from tests.support.exchange.webapi import PriceServer
from trading.exchange.simulator.webapi.schema import ClientMsg, ServerMsg
from trading.exchange.simulator.webapi.state import Quota
from trading.markets import contracts, shipped

LOGON = {
    "user_name": "broker",
    "password": "webapi-password",
    "client_app_id": "Portal",
    "client_version": "1",
    "protocol_version_major": 2,
    "protocol_version_minor": 230,
}


@pytest.fixture
def server():
    with PriceServer(subscriptions=1, logons=Quota(2, 3600), resolutions=Quota(3, 3600)) as server:
        for code in ("ZCEZ25", "ZCEH26"):
            server.list(contracts.parse(code, shipped.products(sandbox=True)), "450")
        yield server


def ask(socket, **message):
    socket.send(ClientMsg(**message).SerializePartialToString())
    return ServerMsg.FromString(socket.recv(10))


@contextmanager
def logged_on(server, expect=0, **changes):
    with connect(server.url, proxy=None) as socket:
        assert ask(socket, logon=LOGON | changes).logon_result.result_code == expect
        yield socket


def resolve(socket, code):
    request = {"id": 1, "symbol_resolution_request": {"symbol": f"F.US.{code}"}}
    return ask(socket, information_requests=[request]).information_reports[0]


def subscribe(socket, contract_id, **more):
    request = {"contract_id": contract_id, "level": 4, "request_id": 1} | more
    return ask(socket, market_data_subscriptions=[request]).market_data_subscription_statuses[0].status_code


@pytest.mark.parametrize(
    "change",
    [
        {"client_app_id": None},
        {"protocol_version_major": None},
        {"protocol_version_major": 230, "protocol_version_minor": 2},
    ],
)
def test_a_logon_needs_an_application_and_the_version(server, change):
    with logged_on(server, expect=101, **change):
        assert server.api.session is None


@pytest.mark.parametrize(
    "first", [{"logon": LOGON | {"client_version": None}}, {"ping": {"ping_utc_time": 0}}]
)
def test_a_client_that_lacks_a_required_field_or_a_logon_is_cut_off(server, first):
    with connect(server.url, proxy=None) as socket, pytest.raises(ConnectionClosedError):
        ask(socket, **first)


def test_a_user_has_one_session_and_few_logons(server):
    polite = {"expect": 105, "drop_concurrent_session": False}
    with logged_on(server) as first, logged_on(server, **polite), logged_on(server):
        assert ServerMsg.FromString(first.recv(10)).logged_off.logoff_reason == 4
    with logged_on(server, expect=107):
        pass


def test_subscriptions_need_a_request_id_this_sessions_contract_id_and_room(server):
    with logged_on(server) as socket:
        found = [resolve(socket, code).symbol_resolution_report for code in ("ZCEZ25", "ZCEH26")]
        first, second = (each.contract_metadata.contract_id for each in found)
        assert subscribe(socket, first, request_id=None) == 102
        assert (subscribe(socket, first), subscribe(socket, second)) == (0, 105)
        assert (resolve(socket, "NOTHING").status_code, resolve(socket, "ZCEZ25").status_code) == (104, 105)
    with logged_on(server) as socket:
        assert subscribe(socket, first) == 102


def test_a_client_that_answers_no_ping_is_cut_off(server):
    server.api.ping_seconds = 0.05
    with logged_on(server) as socket:
        assert ServerMsg.FromString(socket.recv(10)).HasField("ping")
        with pytest.raises(ConnectionClosedError, match="a ping was not answered"):
            socket.recv(10)
