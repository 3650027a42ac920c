"""July's micro corn settles in cash. Its last day is Friday 20 June, and a cent is 5 USD."""

from datetime import date
from decimal import Decimal

import pytest

from accounts.controls import proposals
from tests.support.world import refusal_of, statement
from tests.trading.settlement.test_restating import approve
from trading.expiry import close_outs
from trading.markets.selectors import rulebook
from trading.orders.models import Correction
from trading.settlement import final_prices, tasks
from trading.settlement.books import differences
from trading.settlement.models import FinalPrice

MICRO, POINT = "MZCN25", 5 * 26_100


def propose(world, price):
    return proposals.propose(
        final_prices.draft(contract=MICRO, price=Decimal(price), reason="Notice 1", by=world.staff)
    )


def enter(world, price):
    approve(propose(world, price))
    tasks.close()


@pytest.fixture
def holder(world):
    """Long 2 at 450 on the last day."""
    world.at("2025-06-16T10:00+07:00")
    account = world.customer()
    world.trade(account, 2, "450", MICRO)
    for _ in range(4):
        world.close_day(MZCN25="451")
    assert rulebook().contract(MICRO).last_trading == date(2025, 6, 20)
    return account


def test_positions_wait_for_it_and_the_day_closes_do_not(world, holder):
    assert refusal_of(propose, world, "455").code == "still_trading"
    assert world.close_day(MZCN25="452") is world.close_day() is None
    close_outs.sweep()
    assert (world.positions(holder), statement(holder.id, date(2025, 6, 23)).unrealized_pnl) == (
        {MICRO: 2},
        4 * POINT,
    )
    assert [each.because for each in world.notices(holder, "expiry")] == ["final_price"]

    proposal = propose(world, "455.125")
    assert [row.current for row in proposals.rows(proposal)[1:]] == [450]
    tasks.close()
    assert world.positions(holder) == {MICRO: 2}
    enter(world, "455.125")
    assert (world.positions(holder), len(world.notices(holder, "cash_settled"))) == ({}, 1)

    world.close_day()
    day = statement(holder.id, date(2025, 6, 24))
    assert (day.realized_pnl, day.daily_pnl, day.fees) == (
        Decimal("10.25") * POINT,
        Decimal("6.25") * POINT,
        0,
    )
    assert list(differences()) == []


def test_a_last_day_with_no_settlement_price_of_its_own_closes(world, holder):
    assert world.close_day() is None
    assert statement(holder.id, date(2025, 6, 20)).positions[0]["settlement_price"] == "451"


def test_one_that_comes_before_the_last_days_close_stands_on_that_day(world, holder):
    world.at("2025-06-21T05:00+07:00")
    enter(world, "-1.5")
    world.close_day()
    assert statement(holder.id, date(2025, 6, 20)).realized_pnl == -903 * POINT


@pytest.mark.parametrize("closes_between", [0, 1])
def test_a_wrong_one_is_corrected_to_the_dong(world, holder, closes_between):
    world.close_day(MZCN25="452")
    before = world.figures(holder).balance
    enter(world, "4.55")
    for _ in range(closes_between):
        world.close_day()
        world.decide("rates", {"currency": "USD", "conversion": 27_000, "profit": 27_000, "loss": 27_000})
    assert refusal_of(propose, world, "4.55").code == "same_final_price"
    assert proposals.rows(propose(world, "456"))[-1].current == Decimal("4.55")
    enter(world, "456")
    enter(world, "455")
    FinalPrice.objects.update(applied_at=None)  # As after a worker's death.
    tasks.close()
    world.close_day()

    assert (world.figures(holder).balance, world.positions(holder)) == (before + 10 * POINT, {})
    assert [each.values["new_price"] for each in world.notices(holder, "trade_corrected")] == ["456", "455"]
    assert ({each.kind for each in Correction.objects.all()}, list(differences())) == ({"final"}, [])
