"""The member's cash ratio, a second ground for a margin call (Art. 35.5.3).

Two lots of corn need 72,349,200 of margin. A cent on the price is worth 1,305,000 a lot.
"""

import pytest

from tests.support.world import CORN, refusal_of
from trading.markets import prices
from trading.positions.liquidation import lots_to_close
from trading.risk import engine
from trading.risk.models import MarginCall
from trading.risk.selectors import overview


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


def test_a_forced_close_counts_the_profit_that_it_realises(world):
    account = world.customer(40_000_000)
    world.trade(account, 1, "400")
    world.trade(account, 2, "500")
    world.decide("policy", {"cash_percent": 100})
    # One lot brings in 43,500,000, which covers the other two. Freed margin alone would take two lots.
    assert lots_to_close(overview(account.id).valuation.book, {CORN: 350_000}) == {CORN: 1}
