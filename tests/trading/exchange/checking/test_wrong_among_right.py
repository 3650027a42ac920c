"""A seeded market with crashes, through a feed that often lies, watched by the risk role."""

from decimal import Decimal
from random import Random

import pytest

from tests.support.exchange.vendor import Linked, Pushed, quote_of, wait
from trading.exchange.checking import batch
from trading.markets import prices
from trading.markets.checks.quotes import trust
from trading.risk.engine import Watcher
from trading.risk.models import MarginCall

COFFEE, START, TICK, POINT_VND = "KCEN26", Decimal(300), Decimal("0.05"), 375 * 26_100
CALLED_BELOW = [296, 285, 270, 250, 235, 220, 205, 190, 120]
"""Each account is long one lot, with the cash to reach 100% at one of these prices."""
FACTORS = ["0", "0.01", "0.1", "10", "100", "-1", "0.4536", "2.2046"]
SECONDS_FOR_A_GAP = 2


def right_prices(random):
    """Each second's price, and whether the market has had no gap in the last seconds."""
    price, gap_at = START, {random.randrange(5, 15), random.randrange(25, 35)}
    for second in range(45):
        share = random.uniform(-0.18, -0.12) if second in gap_at else random.uniform(-0.006, -0.001)
        price = round(price * (1 + Decimal(str(share))) / TICK) * TICK
        yield price, not any(0 <= second - each < SECONDS_FOR_A_GAP for each in gap_at)


def wrong_ticks(random, price):
    kind = random.choice(["none", "none", "unit", "book", "settlement", "spike"])
    wrong = price * Decimal(random.choice(FACTORS))
    if kind == "unit":  # In a burst, with a book to match.
        return [tick_at(wrong + n * TICK) for n in range(random.randint(1, 4))]
    if kind == "book":
        return [tick_at(price) | {"last": price * Decimal("0.95")}]
    if kind == "settlement":
        return [{"settlement": wrong, "settled_on": "2026-03-03"}]
    return [tick_at(price * Decimal("0.45"))] * 3 if kind == "spike" else []


def tick_at(price):
    return {"last": price, "bid": price - TICK, "ask": price + TICK}


def play(world, vendor, seed):
    world.at("2026-03-03T22:00+07:00")
    accounts = {}
    for floor in CALLED_BELOW:
        account = world.customer(360_000_000)
        world.trade(account, 1, START, COFFEE)
        figures = world.figures(account)
        world.deposit(account, int((START - floor) * POINT_VND) + figures.required_margin - figures.equity)
        accounts[account.id] = floor
    random, watcher, lowest = Random(seed), Watcher(), START

    def send(tick):
        vendor.send(COFFEE, **tick)
        watcher.see(prices.encode(quote_of(COFFEE)))
        watcher.step([])
        called = set(MarginCall.objects.values_list("account", flat=True))
        due = {id_ for id_, floor in accounts.items() if lowest < floor}
        assert called <= due, "A healthy account was called."
        return due - called

    for price, is_calm in right_prices(random):
        lowest = min(lowest, price)
        missed = send(tick_at(price))
        assert not (missed and is_calm), "A real call was missed."
        for tick in wrong_ticks(random, price):
            send(tick)
        wait(1)
    assert 4 <= MarginCall.objects.count() < len(accounts)


@pytest.mark.parametrize(("vendor_kind", "seed"), [(Pushed, 1), (Linked, 2)])
def test_wrong_prices_harm_no_healthy_account_and_hide_no_real_call(world, vendor_kind, seed):
    play(world, vendor_kind(), seed)


def test_with_the_check_off_they_do_harm(world, monkeypatch):
    monkeypatch.setattr(batch, "check", trust)
    with pytest.raises(AssertionError, match="A healthy account was called"):
        play(world, Pushed(), 1)


def test_a_check_that_never_believes_a_gap_misses_a_call(world, monkeypatch):
    monkeypatch.setattr("trading.markets.checks.runs.RUN_PRICES", 1000)
    with pytest.raises(AssertionError, match="A real call was missed"):
        play(world, Pushed(), 1)
