"""Who is alive: each role, and the exchange link, keeps renewing a mark that soon expires."""

from contextlib import suppress

from redis import RedisError

from accounts.core import bus

LINK = "link"
"""Marked by the gateway while its order session is logged on."""

PRICES = "prices"
"""The same for its market data session."""
LIFETIME_SECONDS = 5


def mark(name: str) -> None:
    with suppress(RedisError):
        bus.client().set(f"up:{name}", 1, ex=LIFETIME_SECONDS)


def clear(name: str) -> None:
    with suppress(RedisError):
        bus.client().delete(f"up:{name}")


def is_up(name: str) -> bool:
    try:
        return bool(bus.call("EXISTS", f"up:{name}"))
    except RedisError:
        return False
