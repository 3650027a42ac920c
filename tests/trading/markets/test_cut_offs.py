"""Trading stops early on some products' last day."""

from datetime import datetime

import pytest

from accounts.core import clock
from tests.support.world import hanoi, refusal_of
from trading.exchange.simulator import price_limits
from trading.exchange.simulator.state import Market
from trading.markets.selectors import rulebook
from trading.markets.shipped import shipped_rulebook
from trading.orders.valuation.mark_to_market import is_stale


@pytest.mark.parametrize(
    ("code", "before", "cut_off"),
    [
        ("LRCN25", "2025-07-25T18:29", "2025-07-25T18:30"),
        ("LRCF26", "2026-01-26T19:29", "2026-01-26T19:30"),  # London is on winter time.
        ("QPM25", "2025-06-12T17:59", "2025-06-12T18:00"),
        ("MPON25", "2025-07-15T10:59", "2025-07-15T11:00"),
    ],
)
def test_only_the_expiring_month_stops_at_the_portal_and_in_the_simulator(code, before, cut_off):
    rules = shipped_rulebook()
    contract = rules.contract(code)
    following = rules.listed(contract.product, hanoi(cut_off))[1]
    asked = [(contract, before), (contract, cut_off), (following, cut_off)]
    assert [rules.market(each, None, hanoi(at)).phase for each, at in asked] == ["open", "closed", "open"]
    prices = dict.fromkeys(("anchor", "center", "last", "settlement"), contract.product.sample_price)
    market = Market(
        contract=code, traded_on=contract.last_trading, settled_on=contract.last_trading, **prices
    )
    assert [price_limits.status(market, rules, hanoi(at)).phase for at in (before, cut_off)] == [
        "open",
        "closed",
    ]


def test_after_the_cut_off_nothing_is_taken_queued_or_called_stale(world):
    account = world.customer(10**9)
    world.at("2025-07-25T18:31+07:00")
    for queue in (False, True):
        refusal = refusal_of(world.place, account, 1, contract="LRCN25", queue=queue)
        assert (refusal.code, "18:30" in refusal.detail) == ("market_closed", True)
    assert not is_stale("LRCN25", rulebook(), None, clock.now())
    told = world.api(account.customer.user).get("contracts/LRCN25").json()
    assert (told["phase"], told["next_open"]) == ("closed", None)
    assert datetime.fromisoformat(told["cut_off"]) == hanoi("2025-07-25T18:30")


def test_staff_set_a_cut_off_and_a_close_out_on_the_last_day_comes_before_it(world):
    world.decide("cut_offs", {"product": "KCE", "time": "08:00"})
    last = rulebook().contract("KCEN25").last_trading
    world.decide("dates", {"contract": "KCEN25", "kind": "short", "day": last})
    close_out = rulebook().deadlines(rulebook().contract("KCEN25"), clock.now(), long=False).close_out
    assert close_out == hanoi(f"{last}T18:45")
    assert refusal_of(world.decide, "cut_offs", {"product": "KCE", "time": "25:00"}).code == "invalid_figure"
