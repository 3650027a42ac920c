"""July corn's longs are closed out at 21:00 on 27 June, and its shorts on 10 July."""

from decimal import Decimal

import pytest

from accounts.controls import proposals
from accounts.core import clock
from tests.support.world import refusal_of, statement
from trading.exchange import feed
from trading.expiry import close_outs, delivery, quote_orders
from trading.markets.selectors import rulebook
from trading.orders.models import Order
from trading.orders.terms import TimeInForce
from trading.risk.ladder import assess
from trading.risk.models import ForcedClose, QuoteOrder
from trading.risk.selectors import overview
from trading.settlement import final_prices
from trading.settlement.books import differences
from trading.settlement.models import DayClose

JULY, ALUMINIUM, LOT = "ZCEN25", "AHDD20Q25", 36_174_600


def sweep_at(world, moment):
    world.at(f"2025-{moment}+07:00")
    for _ in range(2):
        close_outs.sweep()


def holder(world, lots, cash=10**9):
    account = world.customer(cash)
    world.trade(account, lots, contract=JULY)
    return account


def test_reminders_then_closing_only_then_the_close_out_of_one_side(world):
    long, short = holder(world, 2), holder(world, -2)
    resting = world.working(long, 1, "440", JULY, time_in_force=TimeInForce.GTC)
    for moment, reminders in (("06-20T20:00", 0), ("06-21T10:00", 1), ("06-25T10:00", 1), ("06-27T10:00", 2)):
        sweep_at(world, moment)
        assert len(world.notices(long, "expiry")) == reminders

    sweep_at(world, "06-27T20:45")
    assert Order.objects.get(id=resting.id).pending_change == "cancel"
    assert refusal_of(world.place, long, 1, contract=JULY).numbers["because"] == "expiry"
    assert world.fill_forced(long, "450") == []

    sweep_at(world, "06-27T21:00")
    assert (world.fill_forced(long, "450"), world.fill_forced(short, "450")) == ([-2], [])
    assert Order.objects.latest("id").origin == "expiry"
    assert world.place(short, 1, contract=JULY).closing


def test_the_strict_reading_closes_both_sides_before_first_notice(world):
    short = holder(world, -2)
    world.decide("policy", {"strict_expiry": True})
    sweep_at(world, "06-27T21:00")
    assert world.fill_forced(short, "450") == [2]


def test_registered_lots_are_spared_hold_delivery_margin_and_end_by_delivery(world):
    account = holder(world, 3, cash=700_000_000)
    on = {"account_id": account.id, "contract": JULY, "by": world.staff}
    assert refusal_of(delivery.register, **on, quantity=4).code == "more_than_held"
    world.decide("product_rules", {"product": "ZCE", "delivery_limit_lots": 2})
    assert refusal_of(delivery.register, **on, quantity=3).code == "delivery_limit"
    delivery.register(**on, quantity=2)
    invoice = {"quantity": 1, "price": Decimal(452), "reference": "GN1"}
    assert refusal_of(delivery.record, **on, **invoice).code == "before_first_notice"

    sweep_at(world, "06-27T21:00")
    assert refusal_of(delivery.register, **on, quantity=1).code == "registration_closed"
    assert (world.fill_forced(account, "450"), world.figures(account).required_margin) == ([-1], 2 * LOT)
    world.at("2025-06-30T10:00+07:00")
    assert world.figures(account).required_margin == 4 * LOT

    for _ in range(2):
        delivery.record(**on, **invoice)
    # It paid 452 for the goods and gained 2 on the future, so they cost the 450 that it traded at.
    assert world.figures(account).balance == 700_000_000 - 4 * 350_000 - 450 * 50 * 26_100
    assert refusal_of(delivery.record, **on, **invoice | {"reference": "GN2"}).code == "cannot_pay"
    assert (world.positions(account), list(differences())) == ({JULY: 1}, [])


@pytest.mark.parametrize(("code", "price"), [("CLEN25", "62"), ("ZREN25", "1300"), (ALUMINIUM, "2500")])
def test_goods_that_may_not_be_delivered_stay_open_until_mxvs_closing_trade(world, code, price):
    account, contract = world.customer(10**9), rulebook().contract(code)
    world.at("2025-05-20T08:00+07:00")
    world.trade(account, 1, price, code)
    on = {"account_id": account.id, "contract": code, "by": world.staff}
    assert refusal_of(delivery.register, **on, quantity=1).code == "not_deliverable"
    DayClose.objects.create(trade_date=contract.last_trading)  # The books begin on its last day.
    world.at(f"{contract.last_trading}T10:00+07:00")
    assert world.close_day(**{code: price}) is world.close_day() is None
    for _ in range(2):
        close_outs.sweep()
        assess(account_id=account.id)

    asked = QuoteOrder.objects.get(status="requested")
    assert (world.positions(account), ForcedClose.objects.get().obstacle) == ({code: 1}, "quote")
    assert [each.because for each in world.notices(account, "expiry")] == ["closing_trade"]
    final = {"contract": code, "price": Decimal(price), "reason": "", "by": world.staff}
    assert refusal_of(proposals.propose, final_prices.draft(**final)).code == "not_cash_settled"

    quote_orders.fill(quote_order_id=asked.id, quantity=1, price=Decimal(price) + 1, by=world.staff)
    world.close_day()
    gain = statement(account.id, DayClose.objects.latest("trade_date").trade_date).realized_pnl
    assert (world.positions(account), gain) == ({}, contract.product.point_value * 26_100)
    assert list(differences()) == []


@pytest.fixture
def metal(world):
    """An account that bought two lots of aluminium yesterday."""
    account = world.customer(10**9)
    world.price("2500", ALUMINIUM)
    order = world.place(account, 2, contract="LALZ")
    (request,) = world.send()
    assert (order.contract, request.terms.contract) == (ALUMINIUM, "LALZ")
    world.report(order, "filled", fill=(2, "2500"))
    world.close_day(LALZ="2500")
    return account


def push(contract, price):
    feed.push(ticks=[{"contract": contract, "time": clock.now(), "last": Decimal(price)}])


def test_an_older_lme_contract_is_marked_at_the_three_month_price_unless_mxv_gives_its_own(world, metal):
    def mark():
        return overview(metal.id).valuation.positions[0].mark

    push("LALZ", "2520")
    assert mark() == 2520
    push(ALUMINIUM, "2511")
    push("LALZ", "2530")
    assert mark() == 2511
    world.at("2025-05-22T10:00+07:00")
    push("LALZ", "2540")
    assert mark() == 2540


def test_it_closes_only_by_a_quote_order_and_its_profit_is_locked_until_the_prompt_date(world, metal):
    push("LALZ", "2600")
    assert refusal_of(world.place, metal, -2, contract=ALUMINIUM).numbers["because"] == "quote_order"
    assert refusal_of(world.place, metal, 1, "2600", "LALZ", time_in_force=TimeInForce.GTC).code == "day_only"

    for lots in (1, 2):
        asked = quote_orders.request(account_id=metal.id, contract=ALUMINIUM, quantity=lots)
    price = {"quote_order_id": asked.id, "price": Decimal(2600), "by": world.staff}
    assert refusal_of(quote_orders.fill, **price, quantity=1).code == "quote_changed"
    quote_orders.fill(**price, quantity=2)
    assert refusal_of(quote_orders.fill, **price, quantity=2).code == "quote_decided"
    world.close_day()

    own, profit = 10**9 - 4 * 700_000, 100 * 50 * 26_100
    assert (world.figures(metal).available, world.figures(metal).withdrawable) == (own + profit, own)
    world.at("2025-08-20T10:00+07:00")
    assert world.figures(metal).withdrawable == own + profit


def test_a_forced_close_of_it_asks_staff_for_a_quote(world, metal):
    sweep_at(world, "08-18T21:00")
    push("LALZ", "2400")
    assess(account_id=metal.id)
    asked = QuoteOrder.objects.get()
    assert (asked.quantity, ForcedClose.objects.get().obstacle, world.send()) == (2, "quote", [])

    quote_orders.fill(quote_order_id=asked.id, quantity=2, price=Decimal(2400), by=world.staff)
    assess(account_id=metal.id)
    assert (ForcedClose.objects.get().status, world.positions(metal)) == ("done", {})
