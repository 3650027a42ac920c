from datetime import date

import pytest

from accounts.core.refusals import Refusal
from tests.support.world import refusal_of, terms
from trading.orders.entry.limits import set_limit
from trading.orders.entry.preview import preview_order


def most(account, lots):
    try:
        return preview_order(account_id=account.id, terms=terms(lots)).max_quantity
    except Refusal as refusal:
        return refusal.numbers["max_quantity"]


@pytest.mark.parametrize(
    ("cash", "held", "price", "sign", "lots", "code"),
    [
        (100_000_000, 0, "450", 1, 2, "insufficient_margin"),
        (73_049_200, 0, "450", 1, 2, "insufficient_margin"),
        (73_049_199, 0, "450", 1, 1, "insufficient_margin"),
        (100_000_000, 2, "450", 1, 0, "insufficient_margin"),
        (100_000_000, 2, "450", -1, 4, "insufficient_margin"),
        (100_000_000, 2, "435", -1, 2, "close_only"),
    ],
)
def test_so_many_lots_are_taken_and_one_more_is_not(world, cash, held, price, sign, lots, code):
    account = world.customer(cash)
    if held:
        world.trade(account, held)
    world.price(price)
    assert most(account, sign) == most(account, sign * 999_999) == lots
    assert refusal_of(world.place, account, sign * (lots + 1)).code == code
    assert not lots or world.place(account, sign * lots).status == "pending"


def test_limits_bound_it_too(world):
    account = world.customer(10**13)
    assert most(account, 1) == refusal_of(world.place, account, 999_999).numbers["limit"]
    set_limit(
        scope="account",
        product="ZCE",
        lots=3,
        effective_from=date(2025, 5, 1),
        reason="Test",
        approved_by=world.staff,
    )
    world.place(account, 1, "440")
    assert most(account, 1) == most(account, 3) == 2
