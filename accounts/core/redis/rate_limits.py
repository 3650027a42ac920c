"""Limits on how often something may be asked, counted in Redis across all processes."""

from collections.abc import Sequence
from hashlib import sha256

from redis import RedisError

from accounts.core.redis import bus
from accounts.core.refusals import RATE_LIMITED, Refusal

_COUNT = """
    local waits = {}
    for n, key in ipairs(KEYS) do
        local so_far = redis.call('INCR', key)
        if so_far == 1 then redis.call('EXPIRE', key, 60) end
        waits[n] = so_far > tonumber(ARGV[1]) and math.max(redis.call('TTL', key), 1) or 0
    end
    return waits
"""


def count(*, what: str, who: str, per_minute: int) -> None:
    """Count one request, and refuse it if it is past the limit. A limit of 0 is no limit."""
    if refusal := count_each(what=what, whos=[who], per_minute=per_minute).get(who):
        raise refusal


def count_each(*, what: str, whos: Sequence[str], per_minute: int) -> dict[str, Refusal]:
    """`count` for several requests at once. The refusals are returned, not raised."""
    if not (per_minute and whos):
        return {}
    keys = [f"rate:{what}:{sha256(who.encode(errors='replace')).hexdigest()[:32]}" for who in whos]
    try:
        waits = bus.call("EVAL", _COUNT, len(keys), *keys, per_minute)
    except RedisError:
        return {}  # Losing Redis must not lock customers out of their money.
    return {who: RATE_LIMITED(seconds=seconds) for who, seconds in zip(whos, waits, strict=True) if seconds}
