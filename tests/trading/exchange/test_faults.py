"""`make faults SEEDS=1-1000` runs many seeds; a failing test's name holds its seed."""

import os
from dataclasses import replace

import pytest

from portal.api.serializers.orders import FillSerializer, OrderSerializer
from tests.support.checker import disagreements
from tests.support.faults import CASH, Run
from tests.support.world import CORN
from trading.markets import prices
from trading.orders.execution import fills, outbox
from trading.orders.models import Break
from trading.settlement.books import differences

FIRST, _, LAST = os.environ.get("PORTAL_FAULT_SEEDS", "1-16").partition("-")
# These come of the market's timing, or of an answer's delay, and not of any fault in the books.
TIMING = ("overclosed", "unprotected", "missing_fills", "unanswered", "ended_unseen")


def findings(world, seed):
    run = Run(world, seed)
    run.play()
    found = [
        *differences(),
        *Break.objects.exclude(kind__in=[*TIMING, *run.expected_breaks]).values_list("kind", "evidence"),
    ]
    for account in run.accounts:
        orders = [
            OrderSerializer(order).data
            | {"refs": [each.ref for each in order.instructions.all() if each.ask == "new"]}
            for order in account.order_set.prefetch_related("instructions")
        ]
        found += disagreements(
            [ticket for ticket in run.store.everything() if ticket.account == account.exchange_id],
            orders=orders,
            fills=FillSerializer(account.fill_set.all(), many=True).data,
            position=world.positions(account).get(CORN, 0),
            equity=world.figures(account).equity,
            cash=CASH,
            mark=prices.latest([CORN])[CORN].mark,
        )
    run.store.close()
    return found


@pytest.mark.parametrize("seed", range(int(FIRST), int(LAST or FIRST) + 1))
def test_after_any_faults_the_portal_agrees_with_the_exchange(world, seed):
    assert findings(world, seed) == []


def test_the_checker_finds_fills_that_are_booked_twice(world, monkeypatch):
    book = fills.book

    def forgetful(account, order, report, execution):
        return book(account, order, report, replace(execution, id=f"{execution.id}/{order.fills.count()}"))

    monkeypatch.setattr(fills, "book", forgetful)
    assert "and by the exchange" in str(findings(world, 1))


def test_the_checker_finds_orders_that_were_never_asked_about(world, monkeypatch):
    monkeypatch.setattr(outbox, "inquiries", lambda after_logon: [])
    assert "order " in str(findings(world, 9))
