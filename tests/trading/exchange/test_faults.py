"""`make faults SEEDS=1-1000` runs many seeds; a failing test's name holds its seed."""

import os
from dataclasses import replace

import pytest
from django.db import transaction

from portal.api.serializers.orders import FillSerializer, OrderSerializer
from tests.support import promises
from tests.support.exchange.checker import disagreements
from tests.support.exchange.faults import CASH, Run
from tests.support.exchange.night import Night
from tests.support.world import CORN
from trading.markets import prices
from trading.orders import reasons
from trading.orders.entry import rules
from trading.orders.execution import fills, outbox
from trading.orders.exits import endings, flatten, linked
from trading.orders.models import Break
from trading.risk import closed_notice
from trading.settlement.books import differences

FIRST, _, LAST = os.environ.get("PORTAL_FAULT_SEEDS", "1-16").partition("-")
RARE = (88, 97, 511, 955)
"""Seeds that reach corners which the first ones do not."""
# These come of the market's timing, or of an answer's delay, and not of any fault in the books.
TIMING = ("overclosed", "unprotected", "missing_fills", "unanswered", "ended_unseen")


def findings(world, seed, night=""):
    run = Run(world, seed)
    run.play()
    found = [
        *Night(run).play(night),
        *differences(),
        *Break.objects.exclude(kind__in=[*TIMING, *run.expected_breaks]).values_list("kind", "evidence"),
    ]
    for account in run.accounts:
        orders = [
            OrderSerializer(order).data
            | {"refs": [each.ref for each in order.instructions.all() if each.ask == "new"]}
            for order in account.order_set.prefetch_related("instructions")
        ]
        tickets = [ticket for ticket in run.store.everything() if ticket.account == account.exchange_id]
        found += broken_promises(run, account, tickets)
        found += disagreements(
            tickets,
            orders=orders,
            fills=FillSerializer(account.fill_set.all(), many=True).data,
            position=world.positions(account).get(CORN, 0),
            equity=world.figures(account).equity,
            cash=CASH,
            mark=prices.latest([CORN])[CORN].mark,
        )
    run.store.close()
    return found


def broken_promises(run, account, tickets):
    """Where the exchange has changed an order or refused to, the break is all that the portal can do."""
    record = promises.Record(account, tickets)
    yield from promises.endings_are_told(record, run.asked)
    yield from promises.closes_are_announced(record)
    if not Break.objects.filter(order__account=account, kind__in=("unprotected", "altered", "unknown_order")):
        yield from promises.exits_follow(record)
        yield from promises.nothing_opens(record, run.world.figures(account))


def is_found(world, words, night=""):
    """In one of the first seeds."""
    for seed in range(1, 17):
        with transaction.atomic():
            found = str(findings(world, seed, night))
            transaction.set_rollback(True)
        world.price("450")
        if words in found:
            return True
    return False


@pytest.mark.parametrize("seed", sorted({*range(int(FIRST), int(LAST or FIRST) + 1), *RARE}))
def test_after_any_faults_the_portal_agrees_with_the_exchange(world, seed):
    assert findings(world, seed) == []


def test_the_checker_finds_fills_that_are_booked_twice(world, monkeypatch):
    book = fills.book

    def forgetful(account, order, report, execution):
        return book(account, order, report, replace(execution, id=f"{execution.id}/{order.fills.count()}"))

    monkeypatch.setattr(fills, "book", forgetful)
    assert is_found(world, "and by the exchange")


def test_the_checker_finds_orders_that_were_never_asked_about(world, monkeypatch):
    monkeypatch.setattr(outbox, "inquiries", lambda after_logon: [])
    assert is_found(world, "order ")


def test_the_checker_finds_exits_that_do_not_follow(world, monkeypatch):
    monkeypatch.setattr(linked, "trim", lambda *args, **kwargs: None)
    assert is_found(world, "follow:")


def refuse(**given):
    raise reasons.NOT_LISTED(contract=CORN)


@pytest.mark.parametrize(
    ("promise", "act", "owner", "name", "replacement"),
    [
        ("protection", "exchange_cancels", endings, "unprotected_lots", lambda *args, **kwargs: 0),
        ("reduce", "close_a_part", flatten, "close_position", refuse),
        ("meant", "place_a_stop", rules, "EVERY_ORDER", ()),
        ("announced", "force", closed_notice, "send", lambda *args, **kwargs: None),
        ("told", "exchange_cancels", endings, "tell", lambda *args, **kwargs: None),
    ],
)
def test_the_night_finds_broken_promises(world, monkeypatch, promise, act, owner, name, replacement):
    monkeypatch.setattr(owner, name, replacement)
    assert is_found(world, f"{promise}:", night=act)
