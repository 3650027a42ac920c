"""Heartbeats: each role, and the exchange link, keeps renewing a Redis key that soon expires."""

from contextlib import suppress

from redis import RedisError

from accounts.core.db import advisory_locks
from accounts.core.redis import bus

LINK = "link"
"""Renewed by the gateway while its order session is logged on.

Closing orders depend on it, so in case Redis fails the gateway also holds a PostgreSQL lock of this name.
"""
PRICES = "prices"
"""Renewed while the market data session is logged on."""
BACKLOG = "backlog"
"""Renewed by the gateway while orders come faster than it can send them."""
LIFETIME_SECONDS = 5


def mark(name: str) -> None:
    with suppress(RedisError):
        bus.client().set(f"up:{name}", 1, ex=LIFETIME_SECONDS)


def clear(name: str) -> None:
    with suppress(RedisError):
        bus.client().delete(f"up:{name}")


def is_up(name: str) -> bool:
    return name in marked(name)


def marked(*names: str) -> set[str]:
    try:
        marks = bus.call("MGET", *(f"up:{name}" for name in names))
    except RedisError:
        marks = [None] * len(names)
    return {
        name
        for name, found in zip(names, marks, strict=True)
        if found or (name == LINK and advisory_locks.is_held(LINK))
    }
