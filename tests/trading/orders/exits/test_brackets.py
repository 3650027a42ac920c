"""Changing the exits of an order that has still to fill."""

from decimal import Decimal

import pytest

from tests.support.world import refusal_of
from trading.orders.exits.brackets import change_bracket
from trading.orders.models import Order
from trading.orders.terms import Bracket

BRACKET = Bracket(take_profit=Decimal(460), stop_loss=Decimal(440))


@pytest.fixture
def entry(world):
    return world.working(world.customer(), 2, "445", bracket=BRACKET)


def change(order, **prices):
    given = {name: price and Decimal(price) for name, price in prices.items()}
    return change_bracket(
        account_id=order.account_id, order_id=order.id, by=order.account.customer.user, **given
    )


def exits(entry):
    return [each.stop_price or each.limit_price for each in Order.objects.filter(parent=entry).order_by("id")]


def test_later_fills_get_the_new_exits_and_earlier_ones_keep_theirs(world, entry):
    world.report(entry, fill=(1, "445"))
    change(entry, stop_loss="438", take_profit=None)
    world.report(entry, "filled", fill=(1, "445"))
    assert exits(entry) == [440, 460, 438]
    assert refusal_of(change, entry, stop_loss="437").code == "order_not_open"


def test_each_change_is_recorded_once_and_needs_no_link(world, entry):
    world.link(up=False)
    for _ in range(2):
        change(entry, stop_loss="438", take_profit="460")
    recorded = entry.bracket_changes.values_list("exit", "old_price", "new_price", "by")
    assert list(recorded) == [("stop_loss", 440, 438, entry.account.customer.user_id)]
    assert entry.instructions.count() == 1


@pytest.mark.parametrize(
    ("prices", "code"),
    [
        ({"stop_loss": "445"}, "bracket_side"),
        ({"take_profit": "444", "stop_loss": "430"}, "bracket_side"),
        ({"stop_loss": "438.1"}, "off_tick"),
    ],
)
def test_a_refusal_changes_nothing(entry, prices, code):
    assert refusal_of(change, entry, **prices).code == code
    entry.refresh_from_db()
    assert (entry.take_profit, entry.stop_loss, entry.bracket_changes.count()) == (460, 440, 0)


def test_during_an_amendment_an_exit_must_suit_every_price_at_which_it_may_fill(world, entry):
    world.amend(entry, limit_price=Decimal(442))
    world.send()
    world.amend(entry, limit_price=Decimal("444.5"))
    assert refusal_of(change, entry, stop_loss="443").code == "bracket_side"
    assert refusal_of(change, entry, take_profit="444").code == "bracket_side"
    assert change(entry, stop_loss="441").stop_loss == 441


def test_an_order_that_closes_takes_none(world):
    account = world.customer()
    world.trade(account, 1)
    assert refusal_of(change, world.working(account, -1, "460"), stop_loss="470").code == "bracket_on_close"


def test_the_route_changes_only_the_owners_order_and_only_what_is_named(world, entry):
    path, own = f"orders/{entry.id}/exits", world.api(entry.account.customer.user)
    assert world.api(world.customer().customer.user).patch(path, {"stop_loss": "438"}).status_code == 404
    assert own.patch(path, {"stoploss": "438"}).status_code == 400
    changed = own.patch(path, {"stop_loss": None}).json()
    assert (changed["take_profit"], changed["stop_loss"]) == ("460.00", None)
