import asyncio
import json

import pytest
from knox.models import AuthToken

from accounts.customers.changes import Change
from portal.stream import credentials, dispatcher, peer
from portal.stream.dispatcher import Dispatcher
from portal.stream.peer import SIGNED_OUT, Message, Peer
from tests.support.world import CORN


async def new_peer(credential):
    return Peer(credential, "en", lambda peer: None)


@pytest.fixture
def socket(world, monkeypatch):
    """A socket that has had its snapshot, on a dispatcher that checks versions and tokens every turn."""
    monkeypatch.setattr(dispatcher, "CHECK_SECONDS", 0)
    account = world.customer()
    world.trade(account, 2)
    socket = asyncio.run(new_peer(credentials.from_token(AuthToken.objects.create(account.customer.user)[1])))
    hub = Dispatcher()
    socket.account = account
    socket.turn = lambda changes=(), quotes=None: [
        message for _, message in hub.turn(list(changes), quotes or {}, [socket])
    ]
    assert types(socket.turn()) == ["snapshot"]
    return socket


def types(messages):
    return [message.type for message in messages]


def deposit(world, account):
    world.deposit(account, 1)
    account.refresh_from_db()
    return Change(account.id, account.version, [("notice", world.notices(account, "deposit")[-1].id)])


def test_a_tick_revalues_the_account_from_memory(world, socket, monkeypatch, django_assert_max_num_queries):
    monkeypatch.setattr(dispatcher, "CHECK_SECONDS", 60)
    quote = world.price("460")
    with django_assert_max_num_queries(2):  # The clock and the rulebook may be due a look.
        positions, account = socket.turn(quotes={CORN: quote})
    assert json.loads(account.numbered(7))["data"]["margin_ratio"] == "173.32"
    assert json.loads(positions.numbered(8))["data"][0]["mark"] == "460.00"
    assert socket.turn(quotes={CORN: quote}) == []


def test_changes_announced_out_of_order_all_arrive_without_a_snapshot(world, socket):
    first, second = deposit(world, socket.account), deposit(world, socket.account)
    assert types(socket.turn([second, first]) + socket.turn() + socket.turn()) == [
        "notice",
        "notice",
        "account",
    ]


def test_a_change_that_was_never_announced_brings_a_snapshot(world, socket):
    deposit(world, socket.account)
    assert types(socket.turn() + socket.turn() + socket.turn()) == ["snapshot"]


def test_a_price_that_stops_is_told_as_stale(world, socket, monkeypatch, settings):
    monkeypatch.setattr(dispatcher, "HEARTBEAT_SECONDS", 0)
    socket.wanted_contracts = frozenset([CORN])
    assert types(socket.turn())[-2:] == ["quote", "heartbeat"]
    settings.PRICE_STALE_SECONDS = 0
    told = {message.type: json.loads(message.numbered(1))["data"] for message in socket.turn()}
    assert told["account"]["stale"] is told["quote"]["stale"] is True


def test_a_revoked_token_ends_the_socket(socket):
    AuthToken.objects.all().delete()
    assert (socket.turn(), socket.turn()) == ([SIGNED_OUT], [])


def test_a_slow_reader_loses_its_backlog_and_gets_a_snapshot(socket):
    for _ in range(peer.BACKLOG * 3):
        socket.put(Message.of("quote", data={}))
    for message in socket.turn():
        socket.put(message)
    assert asyncio.run(socket.get()).type == "snapshot"
