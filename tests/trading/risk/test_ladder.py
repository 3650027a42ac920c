"""Ten lots of corn at 450 on 500,000,000: a cent is 13,050,000, and a lot needs 36,174,600."""

from datetime import datetime, timedelta
from decimal import Decimal

import pytest

from accounts.core import clock
from tests.support.world import CORN, race, refusal_of
from trading.markets import prices
from trading.orders.exits.flatten import cancel_all
from trading.orders.models import Order
from trading.risk import board, calls, forced_closes, scenarios
from trading.risk.engine import Watcher
from trading.risk.ladder import assess
from trading.risk.models import Deficit, ForcedClose, MarginCall
from trading.risk.selectors import overview
from trading.settlement.books import differences

WARNED, CALLED, CANCELS, LIQUIDATES = "444", "438", "430", "422"


@pytest.fixture
def account(world):
    account = world.customer(500_000_000)
    world.trade(account, 10)
    return account


def at(world, account, price, minutes=0, **more):
    clock.move_to(clock.now() + timedelta(minutes=minutes))
    world.price(price, **more)
    assess(account_id=account.id)


def out_of_time(world, account):
    at(world, account, LIQUIDATES)
    clock.move_to(clock.now() + timedelta(minutes=30))


def test_each_step_is_told_once_by_the_risk_role_and_ends_in_a_forced_close(world, account):
    watcher = Watcher()
    watcher.step([])
    for price in (WARNED, "450", WARNED, CALLED, CANCELS, CALLED, CANCELS, LIQUIDATES, "424", LIQUIDATES):
        watcher.see(prices.encode(world.price(price)))
        watcher.step([])
    assert world.send() == []

    clock.move_to(clock.now() + timedelta(minutes=30))
    watcher.step([])
    (request,) = world.send()
    world.report(Order.objects.latest("id"), "filled", fill=(request.terms.quantity, LIQUIDATES))
    watcher.step([account.id])

    told = [
        (each.kind, each.because)
        for each in account.notice_set.order_by("id")
        if each.kind not in ("fill", "deposit")
    ]
    assert told == [
        ("margin_warning", ""),
        ("margin_call", ""),
        ("margin_call", "cancel"),
        ("margin_call", "liquidate"),
        ("forced_close", "margin"),
    ]
    # 131,100,000 of equity, less the fees on 7 lots, carries 3 lots and not 4.
    assert (world.positions(account), MarginCall.objects.get().status) == ({CORN: 3}, "liquidated")
    assert (Order.objects.latest("id").origin, list(differences())) == ("liquidation", [])


def test_under_seventy_only_orders_that_close_stay(world):
    account = world.customer(600_000_000)
    early_exit = world.working(account, -2, "470")
    world.trade(account, 10)
    opening, exit_ = world.working(account, 1, "421"), world.working(account, -3, "465")
    at(world, account, "431")
    assert world.send() == []

    at(world, account, "422")

    assert [(each.ask, each.previous_ref) for each in world.send()] == [
        ("cancel", opening.instructions.earliest("id").ref)
    ]
    assert [Order.objects.get(id=each.id).closing for each in (early_exit, exit_)] == [True, True]


@pytest.mark.parametrize(("between", "closes"), [(CANCELS, True), (CALLED, False)])
def test_the_thirty_minutes_start_afresh_only_from_seventy(world, account, between, closes):
    at(world, account, LIQUIDATES)
    at(world, account, between, minutes=29)
    at(world, account, between, minutes=60)
    assert world.send() == []

    at(world, account, LIQUIDATES)
    assert bool(world.send()) is closes


def test_with_no_equity_there_is_no_wait_and_the_deficit_stays_until_it_is_paid(world, account):
    world.price("410")
    assert world.fill_forced(account, "410") == [-10]
    watcher = Watcher()
    watcher.step([])
    assert (Deficit.objects.get().amount, MarginCall.objects.get().status) == (29_000_000, "liquidated")
    assert refusal_of(world.place, account, 1).code == "close_only"

    for amount, is_paid in ((28_999_999, False), (1, True)):
        world.deposit(account, amount)
        watcher.step([account.id])
        assert bool(Deficit.objects.get().paid_at) is is_paid
    assert len(world.notices(account, "deficit")) == 1


def test_a_partial_fill_and_a_rejection_are_followed_by_only_what_is_still_needed(world, account):
    out_of_time(world, account)
    assert world.fill_forced(account, LIQUIDATES, lots=2) == [-7]
    assert world.fill_forced(account, LIQUIDATES, lots=0) == [-5]
    assert (world.fill_forced(account, LIQUIDATES), ForcedClose.objects.get().obstacle) == ([], "rejected")

    world.deposit(account, 100_000_000)
    clock.move_to(clock.now() + timedelta(seconds=3))
    assert world.fill_forced(account, LIQUIDATES) == [-2]
    assert (world.fill_forced(account, LIQUIDATES), ForcedClose.objects.get().status) == ([], "done")


def test_it_shrinks_the_customers_exits_first_and_counts_what_they_filled_meanwhile(world, account):
    resting = world.working(account, -4, "460")
    out_of_time(world, account)
    assess(account_id=account.id)
    (smaller,) = world.send()
    assert refusal_of(world.place, account, -1).code == "being_closed"

    world.price("421")
    world.report(resting, fill=(1, "421"))
    world.report(resting, ref=smaller.ref)
    assert world.fill_forced(account, "421") == [-6]
    assess(account_id=account.id)
    assert world.place(account, -1).status == "pending"


def test_the_customer_cannot_call_it_off_but_money_in_time_does(world, account):
    out_of_time(world, account)
    assess(account_id=account.id)
    order = Order.objects.latest("id")
    assert refusal_of(world.cancel, order).code == "being_closed"
    assert cancel_all(account_id=account.id, by=account.customer.user) == []

    world.deposit(account, 400_000_000)
    for _ in range(2):
        assess(account_id=account.id)
    assert (world.send(), ForcedClose.objects.get().status, MarginCall.objects.get().status) == (
        [],
        "lapsed",
        "met",
    )


@pytest.mark.parametrize("obstacle", ["stale", "shut", "locked", "link"])
def test_it_waits_for_a_market_that_it_can_trade_in(world, account, obstacle):
    stop_loss = world.working(account, -1, "460")
    out_of_time(world, account)
    match obstacle:
        case "stale":
            world.price(LIQUIDATES, age_seconds=31)
        case "shut":
            world.at("2025-05-20T20:00+07:00")
        case "locked":
            world.price("420", ask=Decimal(420))
        case "link":
            world.link(up=False)
    assert (world.fill_forced(account, LIQUIDATES), ForcedClose.objects.get().obstacle) == ([], obstacle)
    assert Order.objects.get(id=stop_loss.id).status == "working"

    world.at("2025-05-20T21:00+07:00")
    world.link(up=True)
    world.price(LIQUIDATES)
    assert [world.fill_forced(account, LIQUIDATES) for _ in range(2)] == [[-7], []]


def test_those_that_free_most_margin_go_first(world):
    account = world.customer(400_000_000)
    world.trade(account, 3)
    world.trade(account, -3, "1050", "ZSEX25")
    at(world, account, "1120", contract="ZSEX25")
    at(world, account, "1120", minutes=30, contract="ZSEX25")
    assert [(each.terms.contract, each.terms.quantity) for each in world.send()] == [("ZSEX25", 3)]


def test_assessments_that_race_send_one_order(committed):
    account = committed.customer(500_000_000)
    committed.trade(account, 10)
    committed.price("410")
    race(*[lambda: assess(account_id=account.id)] * 5)
    assert [each.terms.quantity for each in committed.send()] == [10]


def test_the_member_may_have_it_wait_for_a_risk_officer(world, account):
    world.decide("policy", {"closes_by_itself": False})
    out_of_time(world, account)
    for price in (LIQUIDATES, CANCELS, LIQUIDATES):
        at(world, account, price)
    assert (world.send(), ForcedClose.objects.get().status) == ([], "awaiting")

    forced_closes.approve(close_id=ForcedClose.objects.get().id, by=world.staff)
    assert world.fill_forced(account, LIQUIDATES) == [-7]


@pytest.mark.parametrize(("settlements", "asked"), [("438 438 438", [-1]), ("438 450 438 438", [])])
def test_three_closes_in_a_row_under_the_call_level_bring_a_close(world, account, settlements, asked):
    for price in settlements.split():
        assert world.fill_forced(account, price) == []
        world.price(price)
        world.close_day(ZCEZ25=price)
    assert world.fill_forced(account, CALLED) == asked


def test_staff_bring_a_call_forward_and_force_a_close_once_it_is_overdue(world, account):
    at(world, account, CALLED)
    overdue = {"ground": "overdue", "contract": "", "keep_lots": 0, "reason": "No answer", "by": world.staff}
    assert refusal_of(forced_closes.order, account_id=account.id, **overdue).code == "not_overdue"

    calls.bring_forward(
        account_id=account.id, due=datetime.fromisoformat("2025-05-20T11:00+07:00"), reason="Fast market"
    )
    assert "Fast market" in world.notices(account, "margin_call")[-1].text
    world.at("2025-05-20T11:00+07:00")
    forced_closes.order(account_id=account.id, **overdue)
    assert world.fill_forced(account, CALLED) == [-1]


def test_staff_close_down_to_a_number_of_lots_in_orders_within_the_limit(world, account):
    world.decide("policy", {"order_limit_lots": 4})
    forced_closes.order(
        account_id=account.id,
        ground="violation",
        contract=CORN,
        keep_lots=3,
        reason="Art. 40",
        by=world.staff,
    )
    assert [world.fill_forced(account, "450") for _ in range(3)] == [[-4], [-3], []]
    assert f"{CORN} -4, {CORN} -3" in world.notices(account, "forced_close")[0].text


@pytest.mark.parametrize(("lots", "expected"), [(2, "439.5 431.25 423"), (-2, "460.5 468.75 477")])
def test_a_position_shows_the_prices_at_which_each_level_begins(world, lots, expected):
    account = world.customer()
    world.trade(account, lots)
    (position,) = overview(account.id).valuation.positions
    assert list(position.level_prices.values()) == list(map(Decimal, expected.split()))


def test_a_spread_needs_less_margin_while_both_legs_are_sure_to_stay(world):
    spread = {"product": "ZCE", "other_product": "ZCE", "lots": 1, "other_lots": 1, "credit_percent": 75}
    world.decide("spreads", spread, spread | {"other_product": "ZWA", "lots": 2, "credit_percent": 50})
    account, corn, wheat = world.customer(10**9), 36_174_600, 56_845_800
    world.trade(account, 4)
    world.trade(account, -1, "460", "ZCEH26")
    world.trade(account, -1, "550", "ZWAZ25")
    assert world.figures(account).required_margin == 2 * corn // 4 + (2 * corn + wheat) // 2 + corn

    world.working(account, 1, "540", "ZWAZ25")
    assert world.figures(account).provisional_margin == 2 * corn // 4 + 3 * corn + wheat


def test_the_board_and_the_stress_test(world, account):
    other = world.customer(10**9)
    world.trade(other, -1)
    assert board.worst_accounts() is None
    Watcher().step([])
    assert [each.valuation.account for each in board.worst_accounts()] == [account, other]
    corn, _all = board.exposures()
    assert (corn.long, corn.short, corn.net_value) == (10, 1, 9 * 450 * 50 * 26_100)

    outcome = scenarios.stress(moves={"ZCE": Decimal(-10), "USD": Decimal(1)})

    loss = 45 * 500 * 26_361
    assert ([hit.account for hit in outcome.newly_called], outcome.at_risk) == ([account], loss - 496_500_000)
    assert not MarginCall.objects.exists()
