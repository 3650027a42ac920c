from datetime import date
from decimal import Decimal
from operator import attrgetter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from accounts.ledger.models import Entry
from tests.support.world import CORN, race, refusal_of, statement
from trading.markets.figures import Rate
from trading.markets.rulebook import Rulebook
from trading.positions import fifo
from trading.positions.fifo import Lots
from trading.settlement import day_close
from trading.settlement.books import differences
from trading.settlement.daily_pnl import daily_points
from trading.settlement.day_close import close_due_days, enter_settlements
from trading.settlement.models import DayClose, Statement
from trading.treasury.withdrawals import pay_withdrawal, request_withdrawal

USD = 26_100


def may(day):
    return date(2025, 5, day)


def close(world, day, **settlements):
    enter_settlements(trade_date=may(day), settlements={code: Decimal(p) for code, p in settlements.items()})
    world.at(f"2025-05-{day + 1}T10:00+07:00")
    return close_due_days()


def test_the_three_days_of_article_38(world):
    account = world.customer(200_000_000)
    world.trade(account, 2, "450")
    close(world, 20, ZCEZ25=452)
    world.trade(account, -1, "455")
    world.trade(account, 1, "454")
    close(world, 21, ZCEZ25=451)
    world.trade(account, -2, "449")
    balance = world.figures(account).balance
    close(world, 22)

    days = [statement(account_id=account.id, day=may(day)) for day in (20, 21, 22)]
    columns = attrgetter(
        "opening_balance", "deposits", "fees", "realized_pnl", "closing_balance", "daily_pnl"
    )
    # fmt: off
    assert list(map(columns, days)) == [
        (          0, 200_000_000, 700_000,          0, 199_300_000,  200 * USD),
        (199_300_000,           0, 700_000,  250 * USD, 205_125_000,  -50 * USD),
        (205_125_000,           0, 700_000, -300 * USD, 196_595_000, -200 * USD),
    ]
    # fmt: on
    assert world.figures(account).balance == balance == 196_595_000
    assert days[1].positions == [{"contract": CORN, "quantity": 2, "cost": "904", "settlement_price": "451"}]
    assert list(differences()) == []


def test_a_day_of_cash_alone_has_a_statement_once_it_has_closed(world):
    account = world.customer()
    withdrawal = request_withdrawal(account_id=account.id, amount=1_000_000, idempotency_key="k")
    pay_withdrawal(withdrawal_id=withdrawal.id, by=world.staff)
    assert statement(account_id=account.id, day=may(20)) is None
    close(world, 20)
    world.deposit(account, 5)
    day = statement(account_id=account.id, day=may(20))
    assert (day.deposits, day.withdrawals, day.closing_balance) == (100_000_000, 1_000_000, 99_000_000)


@pytest.mark.parametrize(("exit_price", "posted"), [("452", 100 * 26_000), ("448", -100 * 26_200)])
def test_profit_and_loss_are_paid_at_their_own_rates(world, monkeypatch, exit_price, posted):
    monkeypatch.setattr(Rulebook, "rate", lambda *_: Rate(Decimal(USD), Decimal(26_000), Decimal(26_200)))
    account = world.customer()
    world.trade(account, 1, "450")
    world.trade(account, -1, exit_price)
    close(world, 20)
    assert Statement.objects.get().realized_pnl == posted


def test_a_missing_price_is_named_and_the_close_resumes(world):
    corn, wheat = world.customer(), world.customer()
    world.trade(corn, 1)
    world.trade(wheat, 1, "550", "ZWAZ25")
    assert close(world, 20, ZCEZ25=452).missing_prices == ["ZWAZ25"]
    assert statement(account_id=corn.id, day=may(20)) is None
    assert refusal_of(close, world, 20, ZCEZ25=453).code == "price_in_use"
    assert close(world, 20, ZWAZ25=551) is None
    assert Statement.objects.count() == Entry.objects.filter(kind="fees").count() == 2


def test_a_night_sessions_fill_waits_for_its_own_day(world):
    account = world.customer()
    world.at("2025-05-20T20:30+07:00")
    world.trade(account, 1, "3900", "MPOU25")
    close(world, 20)
    close(world, 21, MPOU25=3910)
    days = [statement(account_id=account.id, day=may(day)) for day in (20, 21)]
    assert [(account.fill_set.filter(posted_on=day.trade_date).count(), day.daily_pnl) for day in days] == [
        (0, 0),
        (1, 10 * 25 * 6231),
    ]


def test_a_holiday_carries_the_last_settlement_price(world):
    world.at("2025-05-23T10:00+07:00")
    account = world.customer()
    world.trade(account, 1)
    close(world, 23, ZCEZ25=452)
    assert close(world, 26) is None
    assert statement(account_id=account.id, day=may(26)).daily_pnl == 0


def test_a_close_started_twice_posts_once(committed):
    account = committed.customer()
    committed.trade(account, 2)
    enter_settlements(trade_date=may(20), settlements={CORN: Decimal(452)})
    committed.at("2025-05-21T10:00+07:00")
    race(*[close_due_days] * 4)
    assert (DayClose.objects.count(), committed.figures(account).balance) == (1, 99_300_000)


PRICES = st.decimals(-50, 50, places=2)


@given(
    st.lists(st.tuples(st.lists(st.builds(Lots, st.integers(-5, 5), PRICES), max_size=4), PRICES), max_size=6)
)
def test_over_a_positions_life_the_daily_pnl_adds_up_to_the_realised(days):
    net = sum(lots for traded, _ in days for lots, _ in traded)
    held, carried, realized, daily = [], [], 0, 0
    for traded, settlement in [*days, ([Lots(-net, Decimal(7))], None)]:
        for lots, price in traded:
            held, points = fifo.trade(held, lots, price)
            realized += points
        daily += daily_points(carried, traded, settlement)
        carried = [Lots(sum(lots for lots, _ in held), settlement)]
    assert daily == realized


def test_many_accounts_close_in_batches_and_the_close_counts_them(committed, monkeypatch):
    monkeypatch.setattr(day_close, "BATCH", 2)
    for _ in range(5):
        committed.trade(committed.customer(), 1)
    assert committed.close_day(ZCEZ25="451") is None
    close = DayClose.objects.get()
    assert (close.accounts, close.accounts_done, Statement.objects.count(), list(differences())) == (
        5,
        5,
        5,
        [],
    )
