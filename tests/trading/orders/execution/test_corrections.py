from datetime import date
from decimal import Decimal

import pytest

from accounts.customers.services import Application, open_account
from tests.support.world import CORN, refusal_of, statement
from trading.expiry import delivery
from trading.orders.execution.corrections import take_over_error
from trading.orders.execution.reports import receive
from trading.orders.messages import TradeChange
from trading.orders.models import Break
from trading.positions.models import Position
from trading.settlement.books import differences
from trading.settlement.day_close import close_due_days, enter_settlements
from trading.settlement.reconciliation import reconcile

POINT = 50 * 26_100
FEE = 350_000


def change(order, id="C1", refers_to=None, quantity=0, price=None):
    refers_to = refers_to or order.fills.earliest("id").execution_id
    ref = order.instructions.get().ref
    receive(
        TradeChange(ref=ref, id=id, refers_to=refers_to, quantity=quantity, price=price and Decimal(price))
    )
    order.refresh_from_db()


def close(world, day, price):
    enter_settlements(trade_date=date(2025, 5, day), settlements={CORN: Decimal(price)})
    world.at(f"2025-05-{day + 1}T10:00+07:00")
    close_due_days()


def test_a_cancelled_trade_is_as_if_it_had_never_been(world):
    account, twin = world.customer(200_000_000), world.customer(200_000_000)
    busted = world.trade(account, 1, "440")
    for each in (account, twin):
        world.trade(each, 2, "450")
        world.trade(each, -1, "455")
    for _ in range(2):
        change(busted)
    assert world.figures(account) == world.figures(twin)
    assert (busted.net_filled_quantity, busted.average_price, list(differences())) == (0, None, [])
    assert len(world.notices(account, "trade_cancelled")) == 1


def test_a_corrected_trade_keeps_its_place_in_the_queue(world):
    account = world.customer(200_000_000)
    first = world.trade(account, 2, "440")
    world.trade(account, 1, "450")
    change(first, quantity=1, price="441")
    change(first, id="C2", quantity=1, price="442")
    assert Position.objects.get().open_lots == [(1, 442), (1, 450)]
    assert (world.figures(account).balance, first.average_price) == (200_000_000 - 2 * FEE, 442)
    assert list(differences()) == []


def test_changes_that_overtake_their_trade_wait_for_it(world):
    account = world.customer()
    order = world.working(account, 2, "450")
    change(order, id="C2", refers_to="C1", quantity=1, price="449")
    change(order, id="C1", refers_to="T", quantity=2, price="448")
    world.report(order, "filled", fill=(2, "450"), execution_id="T")
    assert (Position.objects.get().open_lots, list(differences())) == ([(1, 449)], [])


def test_after_the_close_a_reversal_stands_on_the_next_statement(world):
    account = world.customer()
    world.trade(account, 1, "450")
    sale = world.trade(account, -1, "455")
    close(world, 20, 452)
    change(sale)
    close(world, 21, 453)
    before, after = (statement(account_id=account.id, day=date(2025, 5, day)) for day in (20, 21))
    assert (before.fees, before.realized_pnl, before.daily_pnl) == (2 * FEE, 5 * POINT, 5 * POINT)
    assert (after.fees, after.realized_pnl, after.daily_pnl) == (-FEE, -5 * POINT, -2 * POINT)
    assert (after.closing_balance, world.positions(account)) == (100_000_000 - FEE, {CORN: 1})
    assert list(differences()) == []


def test_cancelling_a_purchase_leaves_the_evenings_sale_to_its_own_day(world):
    world.at("2026-03-03T10:00+07:00")
    account = world.customer()
    purchase = world.trade(account, 1, "350", "TRUN26")
    world.at("2026-03-03T16:00+07:00")
    world.trade(account, -1, "360", "TRUN26")
    change(purchase)
    world.close_day(TRUN26="350")
    assert world.figures(account).equity == 99_650_000
    world.close_day(TRUN26="360")

    days = [statement(account.id, date(2026, 3, day)) for day in (3, 4)]
    assert [(each.equity, each.realized_pnl) for each in days] == [(100_000_000, 0), (99_650_000, 0)]
    assert list(differences()) == []


def test_a_closed_days_profit_is_taken_back_at_the_rate_at_which_it_was_paid(world):
    world.decide("rates", {"currency": "USD", "conversion": 26_100, "profit": 26_000, "loss": 26_200})
    account = world.customer()
    orders = [world.trade(account, 1, "450"), world.trade(account, -1, "455")]
    close(world, 20, 452)
    world.decide("rates", {"currency": "USD", "conversion": 27_100, "profit": 27_000, "loss": 27_200})
    for order in orders:
        change(order)
    close(world, 21, 452)
    assert (world.figures(account).balance, list(differences())) == (100_000_000, [])


def test_a_corrected_price_keeps_the_registration_for_delivery_and_changes_the_tax_on_value(world):
    world.decide("taxes", {"value_percent": Decimal("0.1")})
    account, twin = world.customer(), world.customer()
    order = world.trade(account, 1, "440")
    world.trade(twin, 1, "450")
    delivery.register(account_id=account.id, contract=CORN, quantity=1, by=world.staff)
    change(order, quantity=1, price="450")
    assert Position.objects.get(account=account).delivery_lots == 1
    assert world.figures(account) == world.figures(twin)


def test_cancelling_the_opening_trade_withdraws_the_order_that_would_close_it(world):
    account = world.customer()
    opening = world.trade(account, 1)
    world.working(account, -1, "460")
    change(opening)
    assert [request.ask for request in world.send()] == ["cancel"]


@pytest.fixture
def member(world):
    application = Application(
        kind="organization",
        name="Sample Futures",
        id_kind="business_registration",
        id_number="9990000000",
        email="desk@example.invalid",
        bank_name="Sample Bank",
        bank_account_number="0001",
        proprietary=True,
    )
    return open_account(application=application, by=world.staff).account


def test_the_member_takes_over_its_error_and_the_customer_is_whole(world, member):
    account = world.customer()
    order = world.trade(account, 2)
    close(world, 20, 445)
    world.price("445")
    error = {"fill_id": order.fills.get().id, "reason": "Bought for the wrong customer", "by": world.staff}
    assert refusal_of(take_over_error, to_account_id=world.customer().id, **error).code == "not_proprietary"
    take_over_error(to_account_id=member.id, **error)
    assert refusal_of(take_over_error, to_account_id=member.id, **error).code == "already_reversed"
    close(world, 21, 445)

    assert (world.figures(account).equity, world.positions(account)) == (100_000_000, {})
    assert (world.figures(member).equity, world.positions(member)) == (-10 * POINT - 2 * FEE, {CORN: 2})
    assert (member.number[:4], list(differences())) == ("999P", [])

    change(order)
    assert Break.objects.get().kind == "correction"


def test_a_trade_changed_after_its_close_is_compared_with_its_own_days_file(world, member):
    account = world.customer(10**9)
    corrected, moved, cancelled = (world.trade(account, lots) for lots in (1, 2, 3))
    close(world, 20, 450)
    change(corrected, quantity=1, price="451")
    change(cancelled)
    take_over_error(fill_id=moved.fills.get().id, to_account_id=member.id, reason="Ours", by=world.staff)
    world.trade(account, 4)
    close(world, 21, 450)
    for day, trades in ((20, [(account, 1, 451), (member, 2, 450)]), (21, [(account, 4, 450)])):
        rows = "".join(f"{holder.number},{CORN},buy,{lots},{price}\n" for holder, lots, price in trades)
        file = f"account,contract,side,quantity,price\n{rows}".encode()
        done = reconcile(subject="trades", trade_date=date(2025, 5, day), data=file, by=world.staff)
        assert done.differences == []
