"""The connection to Redis, which holds only what can be rebuilt."""

from functools import cache

import redis
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry


@cache
def client() -> redis.Redis:
    # One immediate retry replaces a connection that a restart of Redis has broken. More would only
    # keep callers waiting, and each of them has a way on without Redis.
    return redis.Redis.from_url(
        settings.REDIS_URL,
        decode_responses=True,
        socket_timeout=2,
        socket_connect_timeout=1,
        retry=Retry(NoBackoff(), 1),
    )
