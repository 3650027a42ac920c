"""What risk staff watch: the accounts nearest to trouble, and the member's exposure by product."""

import json
from contextlib import suppress
from dataclasses import dataclass
from typing import cast

from django.db.models import Q, Sum
from redis import RedisError

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.redis import bus, presence
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders.entry import limits
from trading.positions.margin import convert
from trading.positions.models import Position
from trading.risk import selectors
from trading.risk.selectors import Overview

ROWS = 50
_KEY = "risk:worst"


@dataclass
class Exposure:
    product: str
    """Empty for all products together."""
    long: int = 0
    short: int = 0
    net_value: int = 0
    """VND, at the marks."""
    limit: int | None = None

    @property
    def lots(self) -> int:
        return self.long + self.short


def publish(account_ids: list[int]) -> None:
    """Publish the accounts with the lowest ratios. The risk role ranks them, as it has all in memory."""
    with suppress(RedisError):
        bus.client().set(_KEY, json.dumps(account_ids), ex=presence.LIFETIME_SECONDS * 2)


def worst_accounts() -> list[Overview] | None:
    """The published accounts at exact figures, lowest ratio first. None if the risk role is not ranking."""
    try:
        ranked = cast(str | None, bus.client().get(_KEY))
    except RedisError:
        return None
    if ranked is None:
        return None
    found = [each for each in selectors.overviews(json.loads(ranked)).values() if each.valuation.positions]
    return sorted(found, key=lambda each: each.valuation.figures.margin_ratio or 0)


def exposures() -> list[Exposure]:
    """The exposure of each product that is held, followed by the total."""
    rules, today = rulebook(), book_date(clock.now())
    sides = {
        name: Sum("lots", filter=side, default=0)
        for name, side in (("long", Q(lots__gt=0)), ("short", Q(lots__lt=0)))
    }
    held = list(Position.objects.values_list("contract").annotate(**sides).order_by("contract"))
    quotes, found, total = prices.latest(row[0] for row in held), dict[str, Exposure](), Exposure(limits.ALL)
    for code, long, short in held:
        product, mark = rules.contract(code).product, quotes[code].mark if code in quotes else None
        rates = {product.currency: rules.rate(product.currency, today).conversion}
        value = convert([(product.currency, (long + short) * (mark or 0) * product.point_value)], rates)
        for each in (found.setdefault(product.code, Exposure(product.code)), total):
            each.long, each.short, each.net_value = (
                each.long + long,
                each.short - short,
                each.net_value + value,
            )
    member_limits = limits.of_member(today)
    for each in (*found.values(), total):
        each.limit = member_limits.get(each.product)
    return [*found.values(), total]
