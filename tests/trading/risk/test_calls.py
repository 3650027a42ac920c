import math
from datetime import datetime
from decimal import Decimal
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.world import race
from trading.markets import prices
from trading.positions.margin import Book, Holding, Level, figures
from trading.risk.engine import Watcher
from trading.risk.ladder import assess
from trading.risk.models import MarginCall
from trading.risk.screening import Screening


@pytest.fixture
def account(world):
    account = world.customer()
    world.trade(account, 2)
    return account


def ticks(world, *marks):
    """Drive the risk role's own loop body, so that only accounts that the arrays nominate are assessed."""
    watcher = Watcher()
    watcher.step([])
    for mark in marks:
        watcher.see(prices.encode(world.price(mark)))
        watcher.step([])


def test_a_call_is_for_the_shortfall_and_due_on_the_next_working_day(world, account):
    ticks(world, "440")
    assert not MarginCall.objects.exists()
    ticks(world, "439.50")
    call = MarginCall.objects.get()
    assert (call.status, call.amount, call.due) == (
        "open",
        454_200,
        datetime.fromisoformat("2025-05-21T17:00+07:00"),
    )


def test_a_call_made_at_the_weekend_is_due_on_monday(world, account):
    world.at("2025-05-24T10:00+07:00")
    ticks(world, "439.50")
    assert MarginCall.objects.get().due == datetime.fromisoformat("2025-05-26T17:00+07:00")


def test_a_flickering_ratio_makes_one_call_and_one_message(world, account):
    ticks(world, *["439.50", "440"] * 20)
    assert (MarginCall.objects.get().status, len(world.notices(account, "margin_call"))) == ("met", 1)
    ticks(world, "439")
    assert (MarginCall.objects.get().status, len(world.notices(account, "margin_call"))) == ("open", 1)


def test_each_worse_level_is_told_once(world, account):
    ticks(world, "439.50", "431.25", "439", "431", "450", "431", "423", "422")
    assert [each.values["ratio"] for each in world.notices(account, "margin_call")] == [
        "99.37",
        "69.61",
        "39.84",
    ]


def test_a_relapse_on_the_next_trade_date_is_a_new_call(world, account):
    ticks(world, "439.50", "450")
    world.at("2025-05-21T10:00+07:00")
    ticks(world, "439.50")
    assert MarginCall.objects.count() == len(world.notices(account, "margin_call")) == 2


@pytest.mark.parametrize(("deposit", "status"), [(454_199, "open"), (454_200, "met")])
def test_a_call_is_met_by_its_amount_and_no_less(world, account, deposit, status):
    watcher = Watcher()
    world.price("439.50")
    watcher.step([])
    world.deposit(account, deposit)
    watcher.step([account.id])
    assert MarginCall.objects.get().status == status


@pytest.mark.parametrize(("price", "status"), [("430", "met"), ("400", "open")])
def test_closing_meets_a_call_unless_a_deficit_is_left(world, account, price, status):
    ticks(world, "430")
    world.trade(account, -2, price)
    ticks(world)
    assert MarginCall.objects.get().status == status


def test_racing_assessments_make_one_call(committed):
    account = committed.customer()
    committed.trade(account, 2)
    committed.price("439.50")
    race(*[lambda: assess(account_id=account.id)] * 5)
    assert MarginCall.objects.count() == len(committed.notices(account, "margin_call")) == 1


def book(cash, lots, marks):
    holdings = {
        str(index): Holding(
            currency="USD",
            point_value=Decimal("37.5"),
            initial_margin=Decimal(1155),
            lots=count,
            cost=count * Decimal(10),
            mark=marks[index],
        )
        for index, count in enumerate(lots)
    }
    return Book(
        cash=cash,
        holdings=holdings,
        unposted_pnl={},
        unposted_fees=0,
        working_fees=0,
        pending_withdrawals=0,
        factor=Decimal("1.2"),
        rates={"USD": Decimal("26100.5")},
        ladder={Level.CALL: Decimal(100), Level.CANCEL: Decimal(70), Level.LIQUIDATE: Decimal(40)},
    )


MARKS = st.lists(st.decimals(-40, 60, places=2), min_size=4, max_size=4)
ACCOUNTS = st.lists(st.tuples(st.integers(0, 10**9), st.lists(st.integers(-5, 5), max_size=4)), max_size=8)


@given(ACCOUNTS, MARKS, MARKS)
def test_the_arrays_nominate_whom_exact_arithmetic_would_call_worst_first(some, before, after):
    screening, accounts = Screening(), some * 20
    for id_, (cash, lots) in enumerate(accounts):
        standing = figures(book(cash, lots, before))
        screening.watch([(id_, book(cash, lots, before), standing, standing.floor(Level.CALL), math.inf)])
    for index, mark in enumerate(after):
        screening.set_mark(str(index), mark)
    exact = [figures(book(cash, lots, after)) for cash, lots in accounts]
    called = [id_ for id_ in screening.nominees() if exact[id_].margin_level != "ok"]
    moved = [
        each.equity != figures(book(*account, before)).equity
        for each, account in zip(exact, accounts, strict=True)
    ]
    assert set(called) >= {id_ for id_, each in enumerate(exact) if each.margin_level != "ok" and moved[id_]}
    assert all(exact[id_].available < 20 for id_ in screening.nominees())
    ratios = [exact[id_].margin_ratio for id_ in called]
    assert all(worse <= better + Decimal("0.01") for worse, better in pairwise(ratios))


def test_a_standby_makes_no_call_and_has_nothing_to_load_when_it_takes_over(world, monkeypatch):
    account, watcher = world.customer(), Watcher()
    world.trade(account, 2)
    world.price("400")
    watcher.stand_by([])
    assert not world.notices(account, "margin_call")
    monkeypatch.delattr("trading.risk.screening_loader.load")
    watcher.step([])
    assert len(world.notices(account, "margin_call")) == 1
