"""What the chart works out for itself, run in Node."""

from decimal import Decimal

import pytest

from tests.support.node import functions_of
from tests.support.world import CORN


@pytest.fixture(scope="module")
def js():
    source = 'export * from "./chart/trading/outlook"; export * from "./chart/indicators/formulas";'
    with functions_of(source) as call:
        yield call


@pytest.fixture
def account(world):
    """Long three lots of corn at an average that no decimal holds, and one of soybeans at a loss."""
    account = world.customer(cash=2_000_000_000)
    world.trade(account, 1, "1000", "ZSEX25")
    world.price("990.25", "ZSEX25")
    world.trade(account, 1, "450")
    world.trade(account, 2, "450.25")
    return account


def figures(world, account):
    return world.api(account.customer.user).get("account").json()


def foresee(js, world, account, **trade):
    api = world.api(account.customer.user)
    (corn,) = (each for each in api.get("positions").json()["results"] if each["contract"] == CORN)
    elsewhere = int(figures(world, account)["equity"]) - int(corn["unrealized_pnl"])
    stakes = api.get(f"contracts/{CORN}/stakes", {"lots": [0, trade["lots"]]}).json()
    return {name: Decimal(value) for name, value in js("outlook", stakes, str(elsewhere), trade).items()}


@pytest.mark.parametrize("price", ["461.75", "433.25", "-12.5"])
def test_an_exit_shows_the_profit_and_the_ratio_that_the_account_has_at_its_price(js, world, account, price):
    foreseen = foresee(js, world, account, lots=-3, price=price)
    world.price(price)
    corn, _ = world.api(account.customer.user).get("positions").json()["results"]
    ratio = figures(world, account)["margin_ratio"]
    assert foreseen == {"pnl": Decimal(corn["unrealized_pnl"]), "ratio": Decimal(ratio)}


def test_an_entry_and_its_stop_loss_show_what_the_account_has_once_it_fills(js, world, account):
    entry = foresee(js, world, account, lots=2, price="440")
    stop = foresee(js, world, account, lots=2, price="440", exit="430.5")
    before = figures(world, account)
    world.trade(account, 2, "440")
    after = figures(world, account)
    margin = int(after["required_margin"]) - int(before["required_margin"])
    assert entry == {"margin": margin, "ratio": Decimal(after["margin_ratio"])}
    world.price("430.5")
    assert stop == {"pnl": -24_795_000, "ratio": Decimal(figures(world, account)["margin_ratio"])}


def test_an_order_that_reverses_shows_the_profit_closed_and_the_ratio_after(js, world, account):
    foreseen = foresee(js, world, account, lots=-4, price="460")
    world.trade(account, -4, "460")
    assert foreseen == {"pnl": 38_497_500, "ratio": Decimal(figures(world, account)["margin_ratio"])}


BARS = [
    {"high": high, "low": low, "close": close}
    for high, low, close in [(2, 0, 1), (3, 1, 3), (8, 6, 7), (7, -1, -1), (1, -3, 0)]
]


def column(rows, name):
    return [row.get(name) for row in rows]


def test_the_true_range_spans_gaps_and_is_smoothed_as_wilder_did(js):
    """The ranges are 2, 2, 5, 8 and 4."""
    assert column(js("atr", BARS, [2]), "atr") == [None, 2, 3.5, 5.75, 4.875]


def test_the_stochastic_is_a_plain_average_of_the_closes_place_in_the_range(js):
    """The places are 100, 600/7, 0 and 30."""
    rows = js("stochastic", BARS, [2, 2, 2])
    assert column(rows, "k") == pytest.approx([None, None, 650 / 7, 300 / 7, 15])
    assert column(rows, "d") == pytest.approx([None, None, None, 475 / 7, 405 / 14])


def test_the_macd_histogram_is_the_line_less_its_signal(js):
    """The fast average is the close itself, and the slow one is 11/3, 4/3 and 2/3."""
    rows = js("macd", BARS, [1, 3, 2])
    assert column(rows, "macd") == pytest.approx([None, None, 10 / 3, -7 / 3, -2 / 3])
    assert column(rows, "histogram") == pytest.approx([None, None, None, -17 / 6, -7 / 18])
