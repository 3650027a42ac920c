"""While a sandbox's control moves the simulated market, the prices that it causes need no check."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from secrets import token_hex

from django.conf import settings
from redis import RedisError

from accounts.core.redis import bus

EVERY_CONTRACT = "*"
_KEY = "vouched"
LONGEST_SECONDS = 120
"""So that a control which dies does not leave the check off."""


@contextmanager
def vouching_for(code: str) -> Iterator[None]:
    call = token_hex(8)  # Controls may overlap.
    with suppress(RedisError):
        bus.client().hset(_KEY, call, code)
        bus.client().expire(_KEY, LONGEST_SECONDS)
    try:
        yield
    finally:
        with suppress(RedisError):
            bus.client().hdel(_KEY, call)


def vouched() -> Collection[str]:
    if settings.SANDBOX:
        with suppress(RedisError):
            return set(bus.call("HVALS", _KEY))
    return ()
