"""Nobody is closed out at a time that they were not told of, and who may not open has no order that could."""

from datetime import timedelta
from decimal import Decimal

import pytest
from django.utils import translation

from accounts.core import clock
from accounts.customers import statuses
from tests.support.world import CORN, hanoi, refusal_of
from trading.orders.terms import OrderType
from trading.risk import forced_closes
from trading.risk.ladder import assess
from trading.risk.models import MarginCall
from trading.treasury import account_closing


def holder(world, contract=CORN):
    account = world.customer(500_000_000)
    world.trade(account, 10, contract=contract)
    return account


def at(world, account, price, contract=CORN):
    world.price(price, contract)
    assess(account_id=account.id)


def deadlines(world, account):
    return [n.values["closes"][:16] for n in world.notices(account, "margin_call") if "closes" in n.values]


def test_each_new_deadline_is_told(world):
    account = holder(world)
    at(world, account, "422")
    at(world, account, "436")
    world.close_day(ZCEZ25="436")
    at(world, account, "422")
    at(world, account, "423")
    assert deadlines(world, account) == ["2025-05-20T10:30", "2025-05-21T10:30"]


def test_losing_the_last_equity_before_the_deadline_is_told(world):
    account = holder(world)
    at(world, account, "422")
    clock.move_to(clock.now() + timedelta(minutes=5))
    for _ in range(2):
        at(world, account, "410")
    assert deadlines(world, account) == ["2025-05-20T10:30", "2025-05-20T10:05"]


def test_a_call_before_tet_names_the_forced_close_that_comes_before_it_is_due(world):
    world.at("2027-02-03T22:00+07:00")
    account = holder(world, "ZCEN27")
    at(world, account, "438", "ZCEN27")
    call = MarginCall.objects.get()
    assert call.forced_from == hanoi("2027-02-08T08:00") < call.due
    with translation.override("en"):
        assert "08:00, 08 Feb 2027" in world.notices(account, "margin_call")[0].text


def test_good_friday_does_not_count_as_a_close(world):
    world.at("2026-04-01T22:00+07:00")
    account = holder(world, "ZCEN26")
    at(world, account, "438", "ZCEN26")
    assert MarginCall.objects.get().forced_from == hanoi("2026-04-07T07:00")
    for _ in range(4):
        world.close_day(ZCEN26="438")
    assert [each.closes_short for each in account.statement_set.order_by("trade_date")] == [1, 2, 2, 3]


def test_an_account_in_deficit_loses_its_opening_orders(world):
    account = holder(world)
    world.price("550", "ZWAZ25")
    wheat = world.working(account, 1, "540", "ZWAZ25")
    stop = world.working(account, -10, type=OrderType.STOP, stop_price=Decimal(440))
    world.report(stop, "filled", fill=(10, "400"))
    assess(account_id=account.id)
    (cancellation,) = world.send()
    world.report(wheat, "cancelled", ref=cancellation.ref)
    assert [(n.values["order"], n.because) for n in world.notices(account, "order_ended")] == [
        (wheat.id, "margin")
    ]


def test_a_frozen_account_keeps_only_its_exits(world):
    account = holder(world)
    world.working(account, -10, type=OrderType.STOP, stop_price=Decimal(440))
    world.working(account, 1, "440")
    account_closing.freeze(account_id=account.id, reason="Court order", by=world.staff)
    assert [(each.ask, each.terms.side) for each in world.send()] == [("cancel", "buy")]


@pytest.mark.parametrize(("ground", "is_frozen"), [("violation", False), ("authority", True)])
def test_a_close_for_a_violation_restricts_the_account_until_staff_lift_it(world, ground, is_frozen):
    account = holder(world)
    by_staff = {"account_id": account.id, "reason": "Art. 40", "by": world.staff}
    if is_frozen:
        account_closing.freeze(**by_staff)
    forced_closes.order(**by_staff, ground=ground, contract="", keep_lots=0)
    assert len(world.notices(account, "close_ordered")) == 1
    assert [world.fill_forced(account, "450") for _ in range(2)] == [[-10], []]
    if is_frozen:
        statuses.unfreeze(**by_staff)
    assert refusal_of(world.place, account, 1).code == "close_only"

    statuses.lift_restriction(**by_staff)
    assert world.place(account, 1).status == "pending"
