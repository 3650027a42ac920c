"""What staff are shown: each contract that has no live price, and why. The gateway renews it in Redis."""

import json
from collections.abc import Iterable
from contextlib import suppress
from importlib import import_module

from redis import RedisError

from accounts.core.redis import bus, presence
from accounts.core.refusals import Refusal
from trading.exchange.on_demand.link import PriceFault

import_module("trading.exchange.on_demand.causes")  # A reader needs their texts.

_KEY = "prices:faults"


def publish(faults: Iterable[PriceFault]) -> None:
    rows = [[fault.contract, fault.cause.code, fault.cause.numbers] for fault in faults]
    with suppress(RedisError):
        bus.client().set(_KEY, json.dumps(rows), ex=presence.LIFETIME_SECONDS)


def current() -> list[PriceFault]:
    """Most needed first. One with no contract is the fault of the whole link."""
    try:
        rows = json.loads(bus.call("GET", _KEY) or "[]")
    except RedisError:
        rows = []
    return [PriceFault(contract, Refusal(code, numbers)) for contract, code, numbers in rows]
