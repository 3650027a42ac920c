"""The connection to Redis, which holds only what can be rebuilt."""

import os
from functools import cache
from threading import local
from typing import Any

import hiredis
import redis
from django.conf import settings
from redis.backoff import NoBackoff
from redis.retry import Retry

_own = local()
os.register_at_fork(after_in_child=lambda: vars(_own).clear())


@cache
def client() -> redis.Redis:
    # One immediate retry replaces a connection that a restart of Redis has broken. More would only keep
    # callers waiting, and each of them can go on without Redis.
    return redis.Redis.from_url(
        settings.REDIS_URL,
        decode_responses=True,
        socket_timeout=2,
        socket_connect_timeout=1,
        retry=Retry(NoBackoff(), 1),
    )


def call(*command: str | int) -> Any:
    """Run one command on this thread's own connection, for hot paths.

    The usual client costs three times more.
    """
    if not hasattr(_own, "connection"):
        pool = client().connection_pool
        _own.connection = pool.connection_class(**pool.connection_kwargs)
    try:
        return _exchange(command)
    except redis.ConnectionError:  # The connection closed itself on the error, and reconnects when used.
        return _exchange(command)


def _exchange(command: Any) -> Any:
    _own.connection.send_packed_command([hiredis.pack_command(command)], check_health=False)
    return _own.connection.read_response()
