"""Limits on how often something may be asked, counted in Redis across all processes."""

from hashlib import sha256

from redis import RedisError

from accounts.core import bus
from accounts.core.refusals import RATE_LIMITED

_COUNT = """
    local so_far = redis.call('INCR', KEYS[1])
    if so_far == 1 then redis.call('EXPIRE', KEYS[1], 60) end
    return {so_far, redis.call('TTL', KEYS[1])}
"""


def count(*, what: str, who: str, per_minute: int) -> None:
    """Count one request, and refuse it if it is past the limit. A limit of 0 is no limit."""
    if not per_minute:
        return
    key = f"rate:{what}:{sha256(who.encode(errors='replace')).hexdigest()[:32]}"
    try:
        so_far, seconds_left = bus.call("EVAL", _COUNT, 1, key)
    except RedisError:
        return  # Losing Redis must not lock customers out of their money.
    if so_far > per_minute:
        raise RATE_LIMITED(seconds=max(seconds_left, 1))
