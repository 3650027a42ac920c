import os
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal

import pytest
from django.utils import timezone
from redis import RedisError

from accounts.core.db import advisory_locks
from accounts.core.redis import bus, presence
from accounts.customers import changes
from tests.support.demo import eventually
from tests.support.network import frozen
from tests.support.world import CORN, refusal_of
from trading.markets import prices

ANOTHER_INSTALLATION = """
import django; django.setup()
from django.utils import timezone
from accounts.customers import changes
from trading.markets import prices, quote
prices.publish([quote.Quote(contract="ZCEZ25", time=timezone.now(), received_at=timezone.now())])
changes.publish([changes.Change(1, 1, [])])
"""


@contextmanager
def redis_frozen():
    with frozen(bus.client().info()["process_id"]):
        yield
    eventually(lambda: not bus.outage.is_on)


def test_only_the_first_call_waits_for_a_frozen_redis(world):
    with redis_frozen():
        with pytest.raises(RedisError, match="Timeout"):
            bus.call("PING")
        for ask in (
            lambda: bus.call("PING"),
            bus.client().ping,
            lambda: bus.client().pubsub().subscribe("a"),
        ):
            with pytest.raises(RedisError, match="skipped"):
                ask()
    assert bus.call("ECHO", "not an old answer") == "not an old answer"


def test_a_position_can_be_closed_without_redis_while_the_gateway_holds_the_link(world):
    account = world.customer()
    world.trade(account, 1)
    prices.keep(prices.latest([CORN]).values())
    with redis_frozen():
        assert refusal_of(world.place, account, -1).code == "exchange_unavailable"
        advisory_locks.try_lock(presence.LINK)
        try:
            assert world.place(account, -1).status == "pending"
        finally:
            advisory_locks.unlock(presence.LINK)


def test_a_price_that_redis_missed_does_not_go_back_when_redis_does(world, monkeypatch):
    monkeypatch.setattr(prices, "MENDED_WITHIN_SECONDS", 600)
    before = world.price("450")
    with redis_frozen():
        prices.keep([replace(before, last=Decimal(440), received_at=timezone.now())])
        assert prices.latest([CORN])[CORN].last == 440
    assert prices.latest([CORN])[CORN].last == 440
    seen = prices.mend({})
    bus.outage.forget()
    assert prices.latest([CORN])[CORN].last == 440
    world.price("441")
    prices.mend(prices.mend(seen))
    assert prices.latest([CORN])[CORN].last == 441


def test_nor_does_a_settlement_price_that_staff_corrected_meanwhile(world, monkeypatch):
    monkeypatch.setattr(prices, "MENDED_WITHIN_SECONDS", 600)
    before = world.price("450")
    with redis_frozen():
        prices.keep([replace(before, settlement=Decimal(445))])
        assert prices.latest([CORN])[CORN].settlement == 445
    prices.mend({})
    bus.outage.forget()
    assert prices.latest([CORN])[CORN].settlement == 445


def test_an_installation_on_another_database_number_is_not_heard(world, settings):
    env = os.environ | {"REDIS_URL": settings.REDIS_URL.removesuffix("/0") + "/1"}
    with bus.client().pubsub() as everything:
        everything.psubscribe("*")
        assert everything.get_message(timeout=10)["type"] == "psubscribe"
        subprocess.run([sys.executable, "-c", ANOTHER_INSTALLATION], env=env, check=True)
        theirs = {everything.get_message(timeout=10)["channel"] for _ in range(2)}
    assert len(theirs - {prices.CHANNEL, changes.CHANNEL}) == 2
