"""The day close, beside a price that is held or that waits for a second person."""

from decimal import Decimal

import pytest

from accounts.controls import proposals
from tests.support.bank import approved
from tests.support.exchange.vendor import Pushed, held
from tests.support.world import CORN, refusal_of, statement
from tests.trading.settlement.test_restating import POINT, may, restate
from trading.settlement import day_close, price_proposals
from trading.settlement.books import differences
from trading.treasury.bank_approvals import propose_deposit_move


@pytest.fixture
def holder(world):
    account = world.customer()
    world.trade(account, 2)
    return account


def proposed(world, price):
    given = {CORN: Decimal(price)}
    return proposals.propose(price_proposals.draft(trade_date=may(20), settlements=given, by=world.staff))


def test_the_close_waits_for_two_people_when_the_feeds_price_is_held(world, holder):
    Pushed().send(CORN, settlement="4.52", settled_on="2025-05-20")
    assert held() == [("settlement", "unit", Decimal("4.52"))]
    proposal = proposed(world, 452)
    assert world.close_day().missing_prices == [CORN]

    approved(proposal)
    assert day_close.close_due_days() is None
    assert statement(holder.id, may(20)).daily_pnl == 2 * 2 * POINT


def test_a_price_that_the_close_overtook_changes_nothing_until_the_day_is_restated(world, holder):
    Pushed().send(CORN, settlement="440", settled_on="2025-05-20")
    proposal = proposed(world, 452)
    assert world.close_day() is None
    assert refusal_of(approved, proposal).code == "price_in_use"

    restate(world, may(20), ZCEZ25="452")
    assert statement(holder.id, may(20)).daily_pnl == 2 * 2 * POINT


def test_the_books_agree_after_a_day_is_restated_under_a_moved_deposit(world, holder):
    owner, deposit = world.customer(), world.deposit(holder, 30_000_000)
    world.trade(owner, -1)
    world.close_day(ZCEZ25="440")
    move = {"deposit_id": deposit.id, "account_id": owner.id, "reason": "Wrong digit"}
    approved(propose_deposit_move(**move, by=world.staff))
    world.close_day(ZCEZ25="451")
    restate(world, may(20), ZCEZ25="452")

    equities = [statement(each.id, may(21)).equity for each in (holder, owner)]
    assert equities == [99_300_000 + 2 * POINT, 129_650_000 - POINT]
    assert list(differences()) == []
