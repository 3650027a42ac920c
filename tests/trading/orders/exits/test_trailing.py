from datetime import timedelta
from decimal import Decimal

import pytest

from accounts.core import clock
from tests.support.world import CORN, refusal_of
from trading.markets import prices
from trading.orders.execution.reports import receive
from trading.orders.exits import trailing
from trading.orders.messages import ChangeRefused
from trading.orders.models import Trail
from trading.orders.terms import OrderType
from trading.risk.engine import Watcher


def holder(world, market, lots=2):
    account = world.customer()
    market.place(account, lots)
    market.move("450")
    market.place(account, -lots, type=OrderType.STOP, trail=Decimal(5))
    return account


def stop_of(market, account):
    trailing.sweep()
    market.settle()
    return next((price for _, _, price in market.resting(account)), None)


@pytest.mark.parametrize("sign", [1, -1])
def test_it_follows_the_best_price_never_moves_back_and_closes_the_position(world, market, sign):
    account = holder(world, market, 2 * sign)
    for move, stop in ((-2, -5), (4, -1), (1, -1), (10, 5), (6, 5)):
        market.move(450 + sign * move)
        assert stop_of(market, account) == 450 + sign * stop
    market.move(450 + sign * 5)
    assert (stop_of(market, account), world.positions(account), Trail.objects.count()) == (None, {}, 0)


@pytest.mark.parametrize(("falls_to", "stop"), [("457", "455"), ("452", "451.75")])
def test_a_peak_between_two_sweeps_counts_but_not_an_earlier_or_a_held_one(world, market, falls_to, stop):
    watcher = Watcher()
    watcher.see(prices.encode(world.price("470")))
    account = holder(world, market)
    watcher.see(prices.encode(world.price("475", held=True)))
    watcher.see(prices.encode(world.price("460")))
    clock.move_to(clock.now() + timedelta(seconds=2))
    watcher.step([])
    market.move(falls_to)
    assert stop_of(market, account) == Decimal(stop)


def test_a_sweep_moves_a_bounded_number_and_each_has_its_turn(world, market, monkeypatch):
    monkeypatch.setattr(trailing, "MOVES_PER_SWEEP", 2)
    accounts = [holder(world, market) for _ in range(3)]
    for price in ("451", "452"):
        market.move(price)
        trailing.sweep()
        market.settle()
    assert sorted(market.resting(each)[0][2] for each in accounts) == [446, 447, 447]


def test_no_more_moves_are_asked_for_until_the_exchange_has_answered(world, market, monkeypatch):
    monkeypatch.setattr(trailing, "MOVES_PER_SWEEP", 2)
    for _ in range(3):
        holder(world, market)
    world.price("455", CORN)
    trailing.sweep()
    trailing.sweep()
    assert len(world.send()) == 2


def test_a_move_that_was_refused_is_not_asked_again_at_once(world, market):
    holder(world, market)
    world.price("455", CORN)
    trailing.sweep()
    receive(ChangeRefused(ref=world.send()[0].ref))
    trailing.sweep()
    assert world.send() == []


@pytest.mark.parametrize("sign", [1, -1])
def test_a_stop_that_its_owner_moves_back_stays_there_unless_that_is_beyond_its_trail(world, market, sign):
    account = holder(world, market, 2 * sign)
    for move in (10, 6):
        market.move(450 + sign * move)
        assert stop_of(market, account) == 450 + sign * 5
    order = Trail.objects.get().order

    refusal = refusal_of(world.amend, order, stop_price=Decimal(450))
    assert (refusal.code, refusal.numbers) == ("beyond_trail", {"price": str(450 + sign)})

    world.amend(order, stop_price=Decimal(450 + sign * 2))
    market.settle()
    assert stop_of(market, account) == 450 + sign * 2
    market.move(450 + sign * 8)
    assert stop_of(market, account) == 450 + sign * 3
