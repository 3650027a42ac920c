"""The member's cash ratio, a second ground for a margin call (Art. 35.5.3).

Two lots of corn need 72,349,200 of margin. A cent on the price is worth 1,305,000 a lot.
"""

from decimal import Decimal

import pytest

from accounts.customers.locking import locked
from tests.support.world import CORN, refusal_of
from trading.markets import prices
from trading.orders.models import Order
from trading.planning.ways_out import ways_out
from trading.risk import engine, forced_closes, ladder
from trading.risk.models import MarginCall


@pytest.fixture
def account(world):
    """Its balance is 39,300,000, and its second lot stands on the first one's unrealised profit."""
    account = world.customer(40_000_000)
    world.trade(account, 1, "450")
    world.trade(account, 1, "500")
    return account


def test_it_is_off_by_default(world, account):
    engine.Watcher().step([])
    assert (world.figures(account).margin_level, MarginCall.objects.count()) == ("ok", 0)


def test_the_risk_role_calls_for_cash_which_only_cash_meets(world, account):
    watcher = engine.Watcher()
    watcher.step([])
    world.decide("policy", {"cash_percent": 80})
    watcher.step([])
    call = MarginCall.objects.get()
    assert (call.amount, call.level, world.figures(account).margin_ratio > 140) == (18_579_360, "call", True)
    (notice,) = world.notices(account, "margin_call")
    assert (notice.because, "39.300.000" in notice.text) == ("cash", True)
    assert refusal_of(world.place, account, 1).code == "close_only"

    watcher.see(prices.encode(world.price("510")))
    assert watcher._screening.nominees() == []
    for amount, status in ((18_579_359, "open"), (1, "met")):
        world.deposit(account, amount)
        watcher.step([account.id])
        assert MarginCall.objects.get().status == status


def test_the_cash_can_neither_be_withdrawn_nor_outgrown(world):
    world.decide("policy", {"cash_percent": 80})
    account = world.customer(40_000_000)
    world.trade(account, 1, "450")
    world.price("500", settlement="500")
    assert world.figures(account).withdrawable == 39_650_000 - 28_939_680
    refusal = refusal_of(world.place, account, 1)
    assert (refusal.code, int(refusal.numbers["needed"])) == ("insufficient_margin", 57_879_360 + 350_000)
    assert world.place(account, -1).status == "pending"


def forced_orders(account):
    with locked(account.id) as own:
        forced_closes.after_days_short(own, days=3)
    ladder.assess(account_id=account.id)
    return list(Order.objects.filter(origin=Order.Origin.LIQUIDATION).values_list("contract", "quantity"))


def test_a_close_counts_the_profit_of_the_oldest_lots(world):
    account = world.customer(40_000_000)
    world.trade(account, 1, "400")
    world.trade(account, 3, "500")
    world.price("500", bid=Decimal(500), bid_size=9)
    world.decide("policy", {"cash_percent": 100})

    # The oldest lot brings in 130,500,000, which covers the other three. An average lot would not.
    found = ways_out(account_id=account.id)
    assert [each.quantity for each in found.closes] == [1]
    assert (found.after_closes.balance, found.after_closes.unrealized_pnl) == (168_750_000, 0)
    assert forced_orders(account) == [(CORN, 1)]


def test_a_close_for_cash_takes_a_profit_before_a_loss_that_holds_more_margin(world):
    account = world.customer(40_000_000)
    world.trade(account, 1, "400")
    world.price("500")
    world.trade(account, 1, "1000", "ZSEX25")
    world.price("990", "ZSEX25")
    world.decide("policy", {"cash_percent": 100})

    assert forced_orders(account) == [(CORN, 1)]
