from datetime import date
from decimal import Decimal

import pytest
from django.utils import translation

from accounts.customers.statuses import freeze
from tests.support.world import refusal_of, terms
from trading.orders.entry.preview import preview_order
from trading.orders.models import Order
from trading.orders.terms import TimeInForce

RICH = 100_000_000_000


@pytest.mark.parametrize(
    ("order", "code", "numbers"),
    [
        ({"price": "450.10"}, "off_tick", {"price": "450.1", "tick_size": "0.25"}),
        ({"price": "419.75"}, "outside_band", {"price": "419.75", "low": "420", "high": "480"}),
        ({"lots": 101}, "order_limit", {"quantity": 101, "limit": 100}),
        ({"contract": "ZCEH26"}, "stale_price", {"contract": "ZCEH26"}),
        ({"contract": "ZCEH25"}, "not_listed", {"contract": "ZCEH25"}),
        ({"contract": "ZCEF26"}, "unknown_contract", {"contract": "ZCEF26"}),
        (
            {"contract": "KCEU25"},
            "market_closed",
            {"contract": "KCEU25", "opens_at": "2025-05-20T15:15:00+07:00"},
        ),
        (
            {"time_in_force": TimeInForce.GTD, "expire_date": date(2025, 5, 19)},
            "past_expiry",
            {"trade_date": "2025-05-20"},
        ),
    ],
)
def test_a_refusal_carries_its_numbers_and_the_preview_agrees(world, order, code, numbers):
    account, order = world.customer(RICH), {"lots": 1, **order}
    previewed = refusal_of(preview_order, account_id=account.id, terms=terms(**order))
    previewed.numbers.pop("max_quantity", None)
    for refusal in (previewed, refusal_of(world.place, account, **order)):
        assert (refusal.code, refusal.numbers) == (code, numbers)
    assert world.send() == []


def test_a_third_lot_is_more_than_the_worked_example_can_take(world):
    account = world.customer()
    world.trade(account, 2)
    with translation.override("en"):
        detail = refusal_of(world.place, account, 1).detail
    assert detail == "This needs 36,174,600 ₫ of margin and 350,000 ₫ in fees; you have 26,950,800 ₫."


def test_margin_and_fee_are_needed_to_the_dong(world):
    account = world.customer(36_174_600 + 350_000 - 1)
    assert refusal_of(world.place, account, 1).code == "insufficient_margin"
    world.deposit(account, 1)
    world.place(account, 1)
    assert world.figures(account).available == 0


def test_a_working_order_holds_margin_until_it_ends(world):
    account = world.customer()
    order = world.working(account, 2, "440")
    assert refusal_of(world.place, account, 1).code == "insufficient_margin"
    world.report(order, "expired")
    assert world.figures(account).available == 100_000_000


def test_the_position_limit_counts_every_month_and_working_orders(world):
    account = world.customer(RICH)
    world.trade(account, 100)
    world.price("455", "ZCEH26")
    world.working(account, -100, "460", "ZCEH26")
    assert refusal_of(world.place, account, 1).numbers == {"product": "ZCE", "lots": 201, "limit": 200}
    assert world.place(account, -1).closing


def test_a_called_account_can_close_but_not_open_or_reverse(world):
    account = world.customer()
    world.trade(account, 2)
    world.price("400")
    assert refusal_of(world.place, account, 1).code == "close_only"
    assert refusal_of(world.place, account, -3).code == "close_only"
    assert world.place(account, -1).closing
    assert world.place(account, -1).closing
    assert refusal_of(world.place, account, -1).numbers["closable"] == 0


def test_nothing_opens_on_a_stale_price_but_a_customer_can_get_out(world):
    account = world.customer()
    world.trade(account, 1)
    world.price("450", age_seconds=31)
    assert refusal_of(world.place, account, 1).code == "stale_price"
    assert world.place(account, -1).status == "pending"


def test_nothing_is_taken_while_the_link_is_down_or_the_account_frozen(world):
    account = world.customer()
    world.link(up=False)
    assert refusal_of(world.place, account, 1).code == "exchange_unavailable"
    freeze(account_id=account.id, reason="Test", by=world.staff)
    assert refusal_of(world.place, account, 1).code == "account_frozen"


def test_a_preview_reserves_nothing(world):
    preview = preview_order(account_id=world.customer().id, terms=terms(2))
    assert (preview.fee, preview.margin_before, preview.margin_after) == (700_000, 0, 72_349_200)
    assert (preview.available_after, preview.margin_ratio_after) == (26_950_800, Decimal("137.25"))
    assert not Order.objects.exists()
