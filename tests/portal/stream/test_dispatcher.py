import asyncio
import json
from types import SimpleNamespace

import pytest
from knox.models import AuthToken

from accounts.customers.changes import Change
from portal.stream import credentials, dispatcher, peer
from portal.stream import quotes as quotes_module
from portal.stream.dispatcher import Dispatcher
from portal.stream.peer import SIGNED_OUT, Message, Peer
from tests.support.world import CORN


async def new_peer(credential):
    async def write(message):
        socket.written.append(message)

    socket = Peer(credential, "en", lambda peer: None, write)
    socket.written = []
    return socket


@pytest.fixture
def socket(world, monkeypatch):
    """A socket that has had its snapshot, on a dispatcher that checks versions and tokens every turn."""
    monkeypatch.setattr(dispatcher, "CHECK_SECONDS", 0)
    monkeypatch.setattr(dispatcher, "SETTLE_SECONDS", 0)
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
    asyncio.run(socket.flush())
    assert types(socket.written) == ["snapshot"]


def test_a_slow_reader_keeps_only_the_newest_figures(world, socket):
    for price in range(451, 460):
        for message in socket.turn(quotes={CORN: world.price(price)}):
            socket.put(message)
    asyncio.run(socket.flush())
    positions, account = (json.loads(each.numbered(1))["data"] for each in socket.written)
    assert (positions[0]["mark"], account["equity"]) == ("459.00", str(world.figures(socket.account).equity))


def test_what_ticks_tell_is_what_the_api_would(world, socket):
    world.decide("taxes", {"per_lot": "0", "fee_percent": "0", "value_percent": "0.1"})
    world.deposit(socket.account, 200_000_000)
    world.trade(socket.account, -1, "320", "TRUV25")
    world.working(socket.account, 1, "440")
    api, told = world.api(socket.account.customer.user), {}
    socket.turn([deposit(world, socket.account)])
    for corn, rubber in (("451.25", "320.1"), ("400", "333.3"), ("-3.75", "900"), ("470", "301")):
        quotes = {CORN: world.price(corn), "TRUV25": world.price(rubber, "TRUV25")}
        for message in socket.turn(quotes=quotes):
            sent = json.loads(message.numbered(1))
            told |= {message.type: sent["data"]} if "data" in sent else sent
        assert (told["account"], told["positions"]) == (
            api.get("account").json(),
            api.get("positions").json()["results"],
        )


def test_sockets_beyond_one_turns_share_are_served_in_the_next(world, monkeypatch):
    for name in ("RATIOS_PER_TURN", "POSITIONS_PER_TURN", "SNAPSHOTS_PER_TURN"):
        monkeypatch.setattr(dispatcher, name, 1)
    monkeypatch.setattr(quotes_module, "PER_TURN", 1)
    monkeypatch.setattr(dispatcher, "POSITIONS_PAUSE_SECONDS", 0)
    hub, sockets = Dispatcher(), []
    for account in [world.customer() for _ in range(3)]:
        world.trade(account, 1)
        token = AuthToken.objects.create(account.customer.user)[1]
        sockets.append(asyncio.run(new_peer(credentials.from_token(token))))
        sockets[-1].wanted_contracts = frozenset([CORN])

    mail = hub.turn([], {}, sockets) + hub.turn([], {}) + hub.turn([], {})
    mail += hub.turn([], {CORN: world.price("451")}) + hub.turn([], {}) + hub.turn([], {})

    assert not hub.is_behind
    for each in sockets:
        told = [message.type for to, message in mail if to is each and message.type != "heartbeat"]
        assert told == ["snapshot", "quote", "positions", "account", "quote"]

    hub.turn([], {CORN: world.price("452")})
    for each in sockets:
        each.gone = True
    assert (hub.is_behind, hub.turn([], {}, sockets), hub.is_behind) == (True, [], False)


def test_positions_beyond_one_share_wait_for_the_pause_and_ratios_do_not(world, monkeypatch):
    monkeypatch.setattr(dispatcher, "POSITIONS_PER_TURN", 1)
    monkeypatch.setattr(dispatcher, "POSITIONS_PAUSE_SECONDS", 600)
    hub, sockets = Dispatcher(), []
    for account in [world.customer() for _ in range(2)]:
        world.trade(account, 1)
        token = AuthToken.objects.create(account.customer.user)[1]
        sockets.append(asyncio.run(new_peer(credentials.from_token(token))))
    hub.turn([], {}, sockets)

    mail = hub.turn([], {CORN: world.price("451")}) + hub.turn([], {})

    told = [message.type for _, message in mail if message.type != "heartbeat"]
    assert told == ["positions", "account", "account"]
    assert 500 < hub.patience_seconds(1000) <= 600


def test_orders_are_told_at_once_and_the_rest_once_it_has_settled(world, socket, monkeypatch):
    monkeypatch.setattr(dispatcher, "SETTLE_SECONDS", 600)
    for _ in range(2):
        change = deposit(world, socket.account)
        change.subjects.append(("order", socket.account.order_set.get().id))
        assert types(socket.turn([change])) == ["order"]
    monkeypatch.setattr(dispatcher, "SETTLE_SECONDS", 0)
    assert types(socket.turn()) == ["notice", "notice", "account"]


def test_checks_and_heartbeats_are_shared_out_over_turns(world, monkeypatch):
    hub, sockets = Dispatcher(), []
    for account in [world.customer() for _ in range(3)]:
        token = AuthToken.objects.create(account.customer.user)[1]
        sockets.append(asyncio.run(new_peer(credentials.from_token(token))))
    hub.turn([], {}, sockets)
    for name, wanted in (("HEARTBEAT", "heartbeat"), ("CHECK", SIGNED_OUT.type)):
        monkeypatch.setattr(dispatcher, f"{name}S_PER_TURN", 1)
        monkeypatch.setattr(dispatcher, f"{name}_SECONDS", 0)
        if name == "CHECK":
            AuthToken.objects.all().delete()
        turns = [[to for to, message in hub.turn([], {}) if message.type == wanted] for _ in sockets]
        assert {to for (to,) in turns} == set(sockets)


def test_checks_are_spread_over_their_period_and_reach_every_socket(world, monkeypatch):
    monkeypatch.setattr(dispatcher, "CHECKS_PER_TURN", 1)
    monkeypatch.setattr(dispatcher, "HEARTBEAT_SECONDS", 600)
    monkeypatch.setattr(dispatcher, "CHECK_SECONDS", 30)
    monkeypatch.setattr(dispatcher, "time", time := SimpleNamespace(monotonic=lambda: 0))
    hub, sockets, checked = Dispatcher(), [], []
    for account in [world.customer() for _ in range(3)]:
        token = AuthToken.objects.create(account.customer.user)[1]
        sockets.append(asyncio.run(new_peer(credentials.from_token(token))))
    hub.turn([], {}, sockets)
    monkeypatch.setattr(credentials, "lapsed", lambda given: checked.append((time.monotonic(), *given)))

    for second in range(41):
        time.monotonic = lambda second=second: second
        hub.turn([], {})

    first, second, third = (each.credential for each in sockets)
    assert checked == [(10, first), (20, second), (30, third), (40, first)]
    assert (hub.is_behind, hub.patience_seconds(1000)) == (False, 10)


def test_a_position_is_never_sent_after_the_fill_that_closed_it(world, socket, monkeypatch):
    monkeypatch.setattr(dispatcher, "CHECK_SECONDS", 60)
    monkeypatch.setattr(dispatcher, "SETTLE_SECONDS", 60)
    fill = world.trade(socket.account, -2).fills.get()
    change = Change(socket.account.id, 10**6, [("fill", fill.id)])
    assert types(socket.turn([change], {CORN: world.price("451")})) == ["fill"]

    monkeypatch.setattr(dispatcher, "SETTLE_SECONDS", 0)
    assert json.loads(socket.turn()[0].numbered(1))["data"] == []
