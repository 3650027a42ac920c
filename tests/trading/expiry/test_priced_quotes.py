"""A forced close's quote order, while its price waits for a second person."""

from decimal import Decimal

import pytest

from accounts.controls import proposals
from accounts.core import clock
from tests.support.bank import approved
from tests.trading.expiry.test_expiry import ALUMINIUM, push
from trading.expiry import quote_orders
from trading.expiry.proposals import draft_quote_price
from trading.risk.ladder import assess
from trading.risk.models import ForcedClose, QuoteOrder
from trading.settlement.books import differences


@pytest.fixture
def priced(world):
    account = world.customer(10**9)
    world.trade(account, 2, "2500", ALUMINIUM)
    world.close_day(LALZ="2500")
    push("LALZ", "2500")
    now = clock.now()
    ForcedClose.objects.create(
        account=account, ground="authority", status="running", time=now, next_try_at=now
    )
    assess(account_id=account.id)
    terms = {"quote_order_id": QuoteOrder.objects.get().id, "quantity": 2, "price": Decimal(2490)}
    return proposals.propose(draft_quote_price(**terms, by=world.staff))


@pytest.mark.parametrize("change", [{"called_off": True}, {"keep_lots": 1}])
def test_the_trade_is_booked_though_the_close_has_ended_or_shrunk_and_the_day_closed(world, priced, change):
    ForcedClose.objects.update(**change)
    assess(account_id=priced.account_id)
    assert world.close_day(**{ALUMINIUM: "2500"}) is None
    approved(priced)
    assert (world.positions(priced.account), list(differences())) == ({}, [])


def test_it_can_be_declined_once_the_close_has_ended_and_the_price_is_taken_back(world, priced):
    ForcedClose.objects.update(called_off=True)
    assess(account_id=priced.account_id)
    proposals.reject(proposal_id=priced.id, by=world.staff, reason="Never made")
    assert quote_orders.decline(quote_order_id=int(priced.subject), by=world.staff).status == "declined"
