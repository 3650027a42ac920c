from datetime import timedelta
from decimal import Decimal

import pytest

from accounts.core import clock
from accounts.core.redis import bus
from tests.support.exchange.vendor import Linked, Pushed, held, quote_of, wait
from tests.support.world import refusal_of
from trading.alerts import services as alerts
from trading.alerts.models import Alert
from trading.charts.models import Bar
from trading.exchange.feed import Feed
from trading.markets import prices
from trading.markets.models import HeldPrice, LastQuote
from trading.markets.selectors import rulebook
from trading.risk import ladder
from trading.risk.models import MarginCall
from trading.risk.selectors import overview

SOY, COFFEE, LATER_COFFEE, CRUDE = "ZSEN26", "KCEN26", "KCEU26", "CLEN26"


def trade_on(vendor, contract, *lasts):
    for last in lasts:
        vendor.send(contract, last=last)
        wait(1)


@pytest.mark.parametrize("wrong", ["0", "110"])
def test_one_wrong_tick_does_nothing_to_an_account(world, vendor, wrong, caplog):
    account = world.customer(500_000_000)
    world.trade(account, 2, "1100", SOY)
    alerts.set_alert(account_id=account.id, contract=SOY, direction="below", price=Decimal(1000))
    before = world.figures(account)

    vendor.send(SOY, last=wrong)
    ladder.assess(account_id=account.id)
    alerts.sweep()

    assert (world.figures(account), world.send()) == (before, [])
    assert not MarginCall.objects.exists()
    assert not Bar.objects.exists()
    assert Alert.objects.get().status == "waiting"
    assert overview(account.id).valuation.is_stale
    assert refusal_of(world.place, account, 1, contract=SOY).code == "stale_price"
    assert held() == [("market", "unit", Decimal(wrong))]
    assert [record.levelname for record in caplog.records] == ["ERROR"]

    vendor.send(SOY, last="1099")
    assert (quote_of(SOY).mark, prices.is_fresh(quote_of(SOY)), held()) == (1099, True, [])


@pytest.mark.parametrize(
    ("contract", "tick", "reason"),
    [
        (SOY, {"last": "1029.75"}, "band"),
        (SOY, {"last": "1035"}, "jump"),
        (SOY, {"last": "1070", "bid": "1099.75", "ask": "1100.25"}, "book"),
        (SOY, {"bid": "1125", "ask": "1075"}, "book"),
        (SOY, {"bid": "10.99", "ask": "11.01"}, "unit"),
        (SOY, {"last": "-1100"}, "unit"),
        (COFFEE, {"last": "240", "bid": "239.95", "ask": "240.05"}, "jump"),
        (COFFEE, {"last": "30000"}, "unit"),
    ],
)
def test_what_is_held_stays_held_however_often_it_is_repeated(world, vendor, contract, tick, reason):
    good = world.price("1100" if contract == SOY else "300", contract).mark
    for _ in range(4):
        vendor.send(contract, **tick)
        wait(20)
    Feed().review()
    quote = quote_of(contract)
    assert (quote.mark, quote.bid, quote.held, [row[1] for row in held()]) == (good, None, True, [reason])


@pytest.mark.parametrize("factor", ["0.01", "0.1", "10", "-1", "2.2046", "0.4536", "0.5"])
def test_a_feed_that_trades_on_in_another_unit_stays_held_in_every_month(world, vendor, factor):
    for contract in (COFFEE, LATER_COFFEE):
        world.price("300", contract)
    for step in range(6):
        for contract in (COFFEE, LATER_COFFEE):
            last = (300 + step) * Decimal(factor)
            vendor.send(contract, last=last, bid=last, ask=last, volume=step)
        wait(2)
    assert [quote_of(each).mark for each in (COFFEE, LATER_COFFEE)] == [300, 300]
    assert HeldPrice.objects.count() == 2


def test_jitter_outside_the_band_stays_held(world, vendor):
    world.price("1100", SOY)
    trade_on(vendor, SOY, "1025", "1025.25", "1024.75", "1025.5", "1024")
    assert quote_of(SOY).mark == 1100


@pytest.mark.parametrize(
    "tick", [{"last": "1045"}, {"last": "1030"}, {"last": "1035", "bid": "1034.75", "ask": "1035.25"}]
)
def test_a_step_a_limit_move_and_a_jump_inside_band_and_book_pass_at_once(world, vendor, tick):
    world.price("1100", SOY)
    vendor.send(SOY, **tick)
    assert (quote_of(SOY).mark, HeldPrice.objects.exists()) == (Decimal(tick["last"]), False)


def test_a_gap_passes_once_the_market_trades_on_there_whatever_wrong_tick_comes_between(world, vendor):
    world.price("300", COFFEE)
    trade_on(vendor, COFFEE, "240", "0", "239.5")
    assert quote_of(COFFEE).mark == 300
    trade_on(vendor, COFFEE, "238")
    assert (quote_of(COFFEE).mark, held()) == (238, [])


def test_a_wrong_tick_is_not_believed_because_it_follows_a_real_gap(world, vendor):
    world.price("300", COFFEE)
    trade_on(vendor, COFFEE, "240", "239.5", "170", "170")
    assert quote_of(COFFEE).mark == 300
    trade_on(vendor, COFFEE, "239")
    assert quote_of(COFFEE).mark == 239


def test_a_crash_too_fast_for_any_step_is_followed_through_zero(world, vendor):
    world.price("18", CRUDE, unlimited=True, announced_on=clock.now().date())
    trade_on(vendor, CRUDE, *range(12, -37, -6))
    assert quote_of(CRUDE).mark == -36


def test_a_burst_at_the_new_level_passes_after_two_seconds_with_no_further_tick(world, vendor):
    world.price("300", COFFEE)
    for last in ("240", "239.5", "238"):
        vendor.send(COFFEE, last=last, time=clock.now())
    wait(2)
    Feed().review()
    assert quote_of(COFFEE).mark == 238


def test_a_market_that_trades_through_its_limit_has_had_it_widened(world, vendor):
    world.price("1100", SOY)
    trade_on(vendor, SOY, "1030", "1025", "1020")
    assert quote_of(SOY).mark == 1030
    trade_on(vendor, SOY, "1015", "1000")
    assert quote_of(SOY).mark == 1000


def test_a_fall_by_ordinary_steps_passes_the_band_though_no_tick_was_near_its_limit(world, vendor):
    world.price("1100", SOY)
    trade_on(vendor, SOY, "1064", "1028", "993")
    assert quote_of(SOY).mark == 1064
    trade_on(vendor, SOY, "960")
    assert (quote_of(SOY).mark, held()) == (960, [])


def test_another_month_that_has_made_the_move_confirms_it(world, vendor):
    for contract in (COFFEE, LATER_COFFEE):
        world.price("300", contract)
    trade_on(vendor, LATER_COFFEE, "280", "260", "241")
    vendor.send(COFFEE, last="240")
    assert quote_of(COFFEE).mark == 240


def test_a_wrong_symbol_stays_held_while_other_months_trade_as_before(world, vendor):
    for contract in (COFFEE, LATER_COFFEE):
        world.price("300", contract)
    for step in range(5):
        trade_on(vendor, COFFEE, 240 + step)
        trade_on(vendor, LATER_COFFEE, 301 + step)
    assert quote_of(COFFEE).mark == 300


@pytest.mark.parametrize(("filled_at", "mark"), [("151", 150), ("299", 300)])
def test_our_own_fill_at_that_level_confirms_it_while_the_feed_is_silent(world, vendor, filled_at, mark):
    account = world.customer(10**10)
    world.trade(account, 1, "300", COFFEE)
    vendor.send(COFFEE, last="150")
    world.report(world.working(account, -1, contract=COFFEE), "filled", fill=(1, filled_at))
    Feed().review()
    assert (quote_of(COFFEE).mark, bool(held())) == (mark, mark == 300)


def test_a_market_can_walk_to_zero_and_below(world, vendor):
    world.price("3", CRUDE, unlimited=True, announced_on=clock.now().date())
    trade_on(vendor, CRUDE, "2", "1", "0", "-1", "-2.3")
    assert (quote_of(CRUDE).mark, HeldPrice.objects.exists()) == (Decimal("-2.3"), False)


def test_a_bid_of_nothing_is_left_out_and_holds_nothing(world, vendor):
    world.price("1100", SOY)
    vendor.send(SOY, last="1101", bid="0", ask="1101.25")
    assert (quote_of(SOY).mark, quote_of(SOY).bid, held()) == (1101, None, [])


@pytest.mark.parametrize(
    ("other_month", "first", "mark"), [(None, "1100", 1100), (None, "11", None), ("1100", "400", None)]
)
def test_a_first_price_is_compared_with_other_months_or_the_usual_price(
    world, vendor, other_month, first, mark
):
    if other_month:
        world.price(other_month, "ZSEK26")
    vendor.send(SOY, last=first)
    assert quote_of(SOY).mark == mark
    vendor.send(SOY, last="1101")
    assert (quote_of(SOY).mark, held()) == (1101, [])


def test_a_new_lme_contract_goes_on_from_yesterdays_and_holds_the_older_ones_too(world):
    account, vendor = world.customer(10**9), Pushed()
    world.trade(account, 1, "2500", "AHDD20Q25")
    world.at("2025-05-21T10:00+07:00")
    vendor.send("LALZ", last="1700")
    assert (quote_of("AHDD20Q25").mark, quote_of("AHDD20Q25").held, len(held())) == (2500, True, 1)
    vendor.send("AHDD20Q25", last="2490")
    assert prices.is_fresh(quote_of("AHDD20Q25"))


@pytest.mark.parametrize(("low", "high"), [("10.3", "11.7"), ("1170", "1030"), ("0", "99999")])
def test_a_wrong_band_is_held_and_trades_go_on(world, vendor, low, high):
    world.price("1100", SOY)
    vendor.send(SOY, last="1101", band_low=low, band_high=high)
    rules, quote = rulebook(), quote_of(SOY)
    assert rules.market(rules.contract(SOY), quote, clock.now()).band == (1030, 1170)
    assert (quote.mark, quote.held, held()) == (1101, False, [("band", "jump", Decimal(low))])

    vendor.send(SOY, last="995", band_low="995", band_high="1205")
    assert (quote_of(SOY).mark, held()) == (995, [])


@pytest.mark.parametrize(
    "dates",
    [
        lambda now: {"time": now + timedelta(hours=7)},
        lambda now: {"time": now - timedelta(hours=7)},
        lambda now: {"traded_on": "2026-03-04"},
        lambda now: {"traded_on": "2026-03-02"},
    ],
)
def test_a_links_wrongly_dated_trade_is_held(world, dates):
    world.at("2026-03-03T22:00+07:00")
    world.price("1100", SOY)
    link = Linked()
    link.send(SOY, last="1101")
    link.send(SOY, last="1090", **dates(clock.now()))
    assert (quote_of(SOY).mark, held()) == (1101, [("market", "date", 1090)])
    link.send(SOY, last="1102")
    assert (quote_of(SOY).mark, held()) == (1102, [])


def test_a_links_delayed_trade_is_stale_but_its_repeat_of_a_quiet_price_is_not(world):
    world.at("2026-03-03T22:00+07:00")
    world.price("1100", SOY)
    link, earlier = Linked(), clock.now() - timedelta(minutes=10)
    link.send(SOY, time=earlier)
    assert prices.is_fresh(quote_of(SOY))
    link.send(SOY, last="1101", time=earlier)
    assert not prices.is_fresh(quote_of(SOY))


def test_the_last_good_price_and_the_hold_outlive_redis_and_the_process(world, vendor):
    trade_on(vendor, COFFEE, "300", "30")
    bus.client().flushdb()
    assert quote_of(COFFEE).held
    type(vendor)().send(COFFEE, last="30.05")
    assert (quote_of(COFFEE).mark, HeldPrice.objects.count()) == (300, 1)


def test_a_quote_kept_by_the_first_release_is_the_last_good_one(world, vendor):
    kept = (
        '{"contract": "KCEN26", "time": "2026-03-03 14:00:00+00:00",'
        ' "received_at": "2026-03-03 14:00:00+00:00",'
        ' "last": "300", "traded_on": "2026-03-03", "bid_size": 0, "ask_size": 0, "volume": 0,'
        ' "borrowed": false, "phase": "open", "unlimited": false}'
    )
    LastQuote.objects.create(contract=COFFEE, quote=kept)
    vendor.send(COFFEE, last="150")
    assert quote_of(COFFEE).mark == 300


def test_a_flickering_feed_raises_one_alarm(world, vendor, caplog):
    trade_on(vendor, COFFEE, "300", "0", "301", "3", "302", "0")
    assert (HeldPrice.objects.get().status, len(caplog.records)) == ("held", 1)


def test_a_review_reopens_an_alarm_that_was_ended_while_the_price_is_still_held(world, vendor):
    trade_on(vendor, COFFEE, "300", "0")
    HeldPrice.objects.update(status="over", ended_at=clock.now())
    Feed().review()
    assert held() == [("market", "unit", 0)]


def test_the_alarm_ends_when_a_contract_that_nobody_holds_is_delisted(world, vendor):
    trade_on(vendor, COFFEE, "300", "0")
    world.at("2026-08-03T22:00+07:00")
    for _ in range(2):
        Feed().review()
        assert held() == []
