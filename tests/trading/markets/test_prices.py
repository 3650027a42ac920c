from dataclasses import replace
from decimal import Decimal

from accounts.core.redis import bus
from tests.support.world import CORN
from trading.markets import prices


def test_a_quote_comes_back_exactly(world):
    quote = world.price("-37.63", "CLEU25")
    assert prices.latest(["CLEU25", "CLEZ25"]) == {"CLEU25": quote}


def test_marks_outlive_redis(world):
    quote = world.price("451.25")
    prices.keep([quote])
    bus.client().flushdb()
    assert prices.latest([CORN]) == prices.all_latest() == {CORN: quote}


def test_the_mark_is_the_settlement_price_only_if_that_is_newer(world):
    quote = world.price("0", settlement="452")
    assert quote.mark == 0
    assert replace(quote, settled_on=quote.traded_on).mark == Decimal(452)
