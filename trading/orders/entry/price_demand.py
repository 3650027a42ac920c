"""The contracts whose prices were wanted lately. If prices come on demand, the gateway subscribes to them."""

import time
from collections.abc import Iterable
from contextlib import suppress
from typing import cast

from django.conf import settings
from redis import RedisError

from accounts.core import clock
from accounts.core.redis import bus
from trading.markets.contracts import UnknownContract
from trading.markets.selectors import rulebook

ASKED = "demand:asked"
"""Somebody has picked the contract out: for an order, a chart, an alert or a short list."""
SHOWN = "demand:shown"
"""It is one of many on somebody's screen."""
LIFETIME_SECONDS = 120


def note(kind: str, contracts: Iterable[str]) -> None:
    """Contracts go by their codes. If Redis is lost, they are noted again when next they are wanted."""
    if settings.PRICES_ON_DEMAND and (times := dict.fromkeys(filter(_is_listed, contracts), time.time())):
        with suppress(RedisError):
            pipeline = bus.client().pipeline(transaction=False)
            pipeline.zadd(kind, times)
            pipeline.zremrangebyscore(kind, 0, time.time() - LIFETIME_SECONDS)
            pipeline.execute()


def recent(kind: str) -> list[str]:
    """Oldest first."""
    try:
        return cast(list[str], bus.client().zrangebyscore(kind, time.time() - LIFETIME_SECONDS, "+inf"))
    except RedisError:
        return []


def _is_listed(code: str) -> bool:
    try:
        return rulebook().is_listed(rulebook().contract(code), clock.now())
    except UnknownContract:
        return False
