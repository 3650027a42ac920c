from dataclasses import replace
from decimal import Decimal

import pytest

from tests.support.world import CORN
from trading.positions.margin import Book, Holding, Level, figures

TWO_CORN = Holding(
    currency="USD",
    point_value=Decimal(50),
    initial_margin=Decimal(1155),
    lots=2,
    cost=Decimal(900),
    mark=Decimal(450),
)


def book(holding=TWO_CORN, **changes):
    example = Book(
        cash=100_000_000,
        holdings={CORN: holding},
        unposted_pnl={},
        unposted_fees=700_000,
        working_fees=0,
        pending_withdrawals=0,
        factor=Decimal("1.2"),
        rates={"USD": Decimal(26_100), "JPY": Decimal(187)},
        ladder={Level.CALL: Decimal(100), Level.CANCEL: Decimal(70), Level.LIQUIDATE: Decimal(40)},
    )
    return replace(example, **changes)


# fmt: off
WORKED_EXAMPLE = [
    ("450.00",  99_300_000, "137.25",  26_950_800, 26_950_800, "ok",                 0),
    ("460.00", 125_400_000, "173.32",  53_050_800, 53_050_800, "ok",                 0),
    ("440.00",  73_200_000, "101.17",     850_800,    850_800, "ok",                 0),
    ("439.50",  71_895_000,  "99.37",    -454_200,          0, "call",         454_200),
    ("431.25",  50_362_500,  "69.61", -21_986_700,          0, "cancel",    21_986_700),
    ("423.00",  28_830_000,  "39.84", -43_519_200,          0, "liquidate", 43_519_200),
]
# fmt: on


@pytest.mark.parametrize(
    ("mark", "equity", "ratio", "available", "withdrawable", "level", "shortfall"), WORKED_EXAMPLE
)
def test_the_worked_example(mark, equity, ratio, available, withdrawable, level, shortfall):
    f = figures(book(replace(TWO_CORN, mark=Decimal(mark))))
    assert (f.required_margin, f.balance) == (72_349_200, 99_300_000)
    assert (f.equity, f.margin_ratio, f.available) == (equity, Decimal(ratio), available)
    assert (f.withdrawable, f.margin_level, f.shortfall) == (withdrawable, level, shortfall)


@pytest.mark.parametrize(
    ("contract", "price", "published"),
    [
        ("ZCEZ25", 450, 36_174_600),
        ("ZSEX25", 1050, 74_071_800),
        ("TRUV25", 320, 18_961_800),
        ("MPOU25", 3900, 56_079_000),
    ],
)
def test_one_lot_needs_the_margin_that_members_published(world, contract, price, published):
    account = world.customer()
    world.trade(account, 1, price, contract)
    assert world.figures(account).required_margin == published


def test_an_organisation_needs_no_extra_fifth(world):
    account = world.customer(kind="organization")
    world.trade(account, 1)
    assert world.figures(account).required_margin == 1155 * 26_100


@pytest.mark.parametrize(("short_by", "ratio", "level"), [(0, "100.00", "ok"), (1, "99.99", "call")])
def test_one_dong_decides_the_level(short_by, ratio, level):
    f = figures(book(cash=72_349_200 + 700_000 - short_by))
    assert (f.margin_ratio, f.margin_level) == (Decimal(ratio), level)


@pytest.mark.parametrize(("buys", "sells", "lots"), [(0, 0, 2), (1, 0, 3), (0, 4, 2), (0, 5, 3), (2, 5, 4)])
def test_provisional_margin_covers_the_worse_side(buys, sells, lots):
    f = figures(book(replace(TWO_CORN, working_buys=buys, working_sells=sells)))
    assert f.provisional_margin == lots * 36_174_600


def test_unrealised_profit_backs_orders_but_cannot_be_withdrawn():
    f = figures(book(replace(TWO_CORN, mark=Decimal(550)), pending_withdrawals=9_300_000))
    assert (f.available, f.withdrawable) == (278_650_800, 90_000_000)


def test_amounts_are_rounded_once():
    assert figures(book(unposted_pnl={"USD": Decimal("0.004"), "JPY": Decimal("0.2")})).balance == 99_300_142


def test_margin_stays_positive_below_zero():
    crude = replace(
        TWO_CORN, point_value=Decimal(1000), lots=1, cost=Decimal("18.27"), mark=Decimal("-37.63")
    )
    f = figures(book(crude))
    assert (f.unrealized_pnl, f.required_margin, f.margin_level) == (
        -55_900 * 26_100,
        36_174_600,
        "liquidate",
    )


def test_there_is_no_ratio_without_positions():
    f = figures(book(holdings={}, cash=0))
    assert (f.margin_ratio, f.margin_level, f.shortfall) == (None, "ok", 700_000)
