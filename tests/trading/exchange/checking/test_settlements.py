from datetime import date
from decimal import Decimal

import pytest

from accounts.core import clock
from tests.support.exchange.vendor import held, quote_of, wait
from tests.support.world import statement
from trading.charts.models import Bar
from trading.exchange.feed import Feed, take_past_settlements
from trading.markets import prices
from trading.markets.models import HeldPrice, SettlementPrice
from trading.markets.selectors import rulebook
from trading.settlement import day_close

CORN, SILVER, TODAY = "ZCEU26", "SIEN26", date(2026, 3, 3)


def recorded(contract=CORN):
    return (
        SettlementPrice.objects.filter(contract=contract, trade_date=TODAY)
        .values_list("price", flat=True)
        .first()
    )


def settle(vendor, price, contract=CORN, on=TODAY, **more):
    vendor.send(contract, settlement=price, settled_on=on, **more)


@pytest.fixture
def holder(world, vendor):
    account = world.customer(10**9)
    world.trade(account, 2, "450", CORN)
    return account


def test_a_trade_after_an_early_settlement_is_the_mark_until_the_next_settlement(world, vendor):
    account = world.customer(10**9)
    world.trade(account, 1, "30.1", SILVER)
    world.at("2026-03-03T13:30-05:00")
    settle(vendor, "30", SILVER)
    assert quote_of(SILVER).mark == 30
    equity = world.figures(account).equity

    vendor.send(SILVER, last="28")
    assert (quote_of(SILVER).mark, equity - world.figures(account).equity) == (28, 261_000_000)
    assert Bar.objects.filter(close=28).exists()

    settle(vendor, "30.05", SILVER)
    world.at("2026-03-03T17:30-05:00")
    settle(vendor, "30.05", SILVER, last="28")
    assert (quote_of(SILVER).mark, recorded(SILVER)) == (28, Decimal("30.05"))

    world.at("2026-03-04T13:30-05:00")
    settle(vendor, "28.5", SILVER, on="2026-03-04")
    assert quote_of(SILVER).mark == Decimal("28.5")


def test_a_trade_at_the_old_last_price_shows_by_its_volume(world, vendor):
    vendor.send(SILVER, last="30.1", volume=5)
    settle(vendor, "30", SILVER)
    vendor.send(SILVER, last="30.1", volume=5)
    assert quote_of(SILVER).mark == 30
    vendor.send(SILVER, last="30.1", volume=6)
    assert quote_of(SILVER).mark == Decimal("30.1")


def test_a_settlement_after_the_bell_is_the_mark_however_often_the_last_trade_is_repeated(world, vendor):
    world.price("450", CORN)
    world.at("2026-03-03T13:25-06:00")
    settle(vendor, "452", last="450")
    vendor.send(CORN, last="450")
    world.at("2026-03-03T19:05-06:00")
    settle(vendor, "452", last="450")
    assert quote_of(CORN).mark == 452
    vendor.send(CORN, last="453")
    assert quote_of(CORN).mark == 453


def test_a_days_own_settlement_moves_the_band_only_from_the_next_day(world, vendor):
    def band():
        return rulebook().market(rulebook().contract(CORN), quote_of(CORN), clock.now()).band

    world.price("450", CORN)
    settle(vendor, "440")
    assert band() == (420, 480)
    world.at("2026-03-04T22:00+07:00")
    assert band() == (410, 470)


def test_a_revision_counts_until_the_day_closes_and_is_then_only_shown(world, vendor, holder):
    settle(vendor, "440")
    settle(vendor, "448")
    assert world.close_day() is None
    assert statement(holder.id, TODAY).daily_pnl == -5_220_000

    for _ in range(2):
        settle(vendor, "446")
    vendor.send(CORN, bid="447")
    assert (recorded(), quote_of(CORN).mark, held()) == (448, 448, [("revision", "closed", 446)])

    prices.record_settlements(trade_date=TODAY, prices={CORN: Decimal(446)}, overwrite=True)
    Feed().review()
    assert held() == []


def test_a_revision_counts_while_the_close_waits_for_another_price(world, vendor, holder):
    world.trade(holder, 1, "30", SILVER)
    settle(vendor, "440")
    assert world.close_day().missing_prices == [SILVER]
    settle(vendor, "448")
    assert recorded() == 448


def test_a_revision_does_not_undo_what_staff_entered(world, vendor, holder):
    settle(vendor, "440")
    day_close.enter_settlements(trade_date=TODAY, settlements={CORN: Decimal(445)})
    settle(vendor, "448")
    assert (recorded(), quote_of(CORN).mark, held()) == (445, 445, [("revision", "entered", 448)])
    assert HeldPrice.objects.get().price_in_use == 445


def test_an_earlier_days_revision_does_not_displace_todays_settlement(world, vendor, holder):
    settle(vendor, "448")
    settle(vendor, "451", on="2026-03-02")
    assert (quote_of(CORN).settlement, SettlementPrice.objects.get(trade_date="2026-03-02").price) == (
        448,
        451,
    )


@pytest.mark.parametrize(
    ("price", "on", "reason"),
    [("4.48", TODAY, "unit"), ("0", TODAY, "unit"), ("410", TODAY, "band"), ("448", "2026-03-04", "date")],
)
def test_a_wrong_settlement_is_held_and_later_trades_still_mark(world, vendor, holder, price, on, reason):
    for _ in range(2):
        settle(vendor, price, on=on)
    assert (quote_of(CORN).mark, quote_of(CORN).held) == (450, True)
    vendor.send(CORN, last="449")
    vendor.send(CORN, bid="448")
    assert (quote_of(CORN).mark, quote_of(CORN).held) == (449, False)
    assert (SettlementPrice.objects.filter(trade_date__gte=TODAY).count(), held()) == (
        0,
        [("settlement", reason, Decimal(price))],
    )

    settle(vendor, "448")
    assert (recorded(), held()) == (448, [])


def test_a_month_with_no_trades_may_settle_far_away_with_the_others(world, vendor):
    front, back = "KCEN26", "KCEZ26"
    world.price("300", front)
    vendor.send(back, settlement="290", settled_on="2026-03-02")
    settle(vendor, "245", back)
    assert recorded(back) is None
    for last in ("280", "260", "250"):
        vendor.send(front, last=last)
        wait(1)
    Feed().review()
    assert (recorded(back), held()) == (245, [])


def test_missed_settlement_prices_are_checked_too(world, holder):
    given = {date(2026, 2, 26): Decimal("4.4"), date(2026, 2, 27): Decimal(410), TODAY: Decimal(0)}
    take_past_settlements(settlements={(CORN, day): price for day, price in given.items()})
    assert list(SettlementPrice.objects.values_list("price", flat=True)) == [410]
