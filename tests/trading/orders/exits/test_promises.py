"""`PORTAL_PROMISE_SEEDS=1-1000` chooses the seeds; a failing test's name holds its seed."""

import math
import os

import pytest
from django.db import transaction
from django.db.models import CharField
from django.db.models.functions import Cast

from accounts.core import clock
from tests.support.trader import Run
from trading.orders import lifecycle
from trading.orders.entry import intent, rules
from trading.orders.exits import endings, flatten, linked
from trading.orders.models import Order
from trading.orders.valuation.portfolio import Portfolio
from trading.risk import calls, closed_notice

FIRST, _, LAST = os.environ.get("PORTAL_PROMISE_SEEDS", "1-10").partition("-")
RARE = (1563, 7778)
"""Seeds that reach corners which the first ones do not."""


@pytest.mark.parametrize("seed", sorted({*range(int(FIRST), int(LAST or FIRST) + 1), *RARE}))
def test_whoever_acts_the_promises_hold(world, monkeypatch, seed):
    monkeypatch.setattr(clock, "SPREAD_SECONDS", math.inf)  # No other process moves it.
    assert Run(world, seed).play() == []


def nothing(*args, **kwargs):
    return []


def no_lots(*args, **kwargs):
    return 0


def forgetful(*args):
    """It finds no earlier request, and frees the key's order ids so that they can be made again."""
    Order.objects.update(client_order_id=Cast("id", CharField()))


FAULTS = {
    "exits stay as they are": ("follow", "close", linked, "trim", nothing),
    "exits do not return": ("protection", "thin flatten", linked, "_place_again", nothing),
    "a stop ends in silence": ("protection", "exchange_cancels", endings, "unprotected_lots", no_lots),
    "exits keep their lots": ("reduce", "fall close", Portfolio, "lots_for_new_close", no_lots),
    "any stop is taken": ("meant", "order order", rules, "EVERY_ORDER", ()),
    "any pair is taken": ("meant", "pair pair pair", intent, "can_both_trade", nothing),
    "no order is opening": ("no opening", "order pair restrict", lifecycle, "opening_orders", nothing),
    "calls are silent": ("announced", "fall fall", calls, "notify", nothing),
    "forced closes are silent": ("announced", "force", closed_notice, "send", nothing),
    "endings are silent": ("told", "flatten", endings, "tell", nothing),
    "keys are forgotten": ("told", "close repeat", flatten, "_made_before", forgetful),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_each_promise_can_be_found_broken(world, monkeypatch, fault):
    """With the acts that bear on it, so that it takes few seeds."""
    promise, script, owner, name, replacement = FAULTS[fault]
    monkeypatch.setattr(owner, name, replacement)
    for seed in range(1, 25):
        with transaction.atomic():
            found = Run(world, seed).play(script)
            transaction.set_rollback(True)
        if any(each.startswith(f"{promise}:") for each in found):
            return
    pytest.fail("No seed broke it.")
