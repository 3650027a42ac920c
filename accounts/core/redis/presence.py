"""Who is alive: each role, and the exchange link, keeps renewing a mark that soon expires."""

from contextlib import suppress

from redis import RedisError

from accounts.core.redis import bus

LINK = "link"
"""Marked by the gateway while its order session is logged on."""

PRICES = "prices"
"""The same for its market data session."""
BACKLOG = "backlog"
"""Marked by the gateway while orders come faster than it can send them."""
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
        return set()
    return {name for name, found in zip(names, marks, strict=True) if found}
