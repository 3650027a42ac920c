"""The connection to Redis, which holds only what can be rebuilt.

Once a call has timed out or been refused, calls fail at once, until a thread finds that Redis answers again.
"""

import logging
import math
import os
import socket
import time
from functools import cache
from threading import Lock, Thread, local
from typing import Any

import hiredis
import redis
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from redis.backoff import NoBackoff
from redis.connection import parse_url
from redis.retry import Retry

log = logging.getLogger(__name__)

TIMEOUT_SECONDS = 1
PROBE_SECONDS = 0.2


class Outage:
    def __init__(self) -> None:
        self.is_on = False
        self._ended_at = -math.inf
        self._lock = Lock()

    def is_within(self, seconds: float) -> bool:
        """Whether it is on, or ended less than so long ago."""
        return self.is_on or time.monotonic() - self._ended_at < seconds

    def begin(self, error: Exception) -> None:
        with self._lock:
            if self.is_on:
                return
            self.is_on = True
        log.warning("Redis is skipped until it answers: %s", error)
        Thread(target=self._await_end, name="redis probe", daemon=True).start()

    def forget(self) -> None:
        self.is_on, self._ended_at, self._lock = False, -math.inf, Lock()

    def _await_end(self) -> None:
        with redis.Redis.from_url(settings.REDIS_URL, **socket_options(), retry=None) as probe:
            while self.is_on:
                try:
                    probe.ping()
                except redis.RedisError:
                    time.sleep(PROBE_SECONDS)
                else:
                    self._ended_at, self.is_on = time.monotonic(), False
                    log.info("Redis answers again")


outage = Outage()
_own = local()
os.register_at_fork(after_in_child=lambda: vars(_own).clear())
os.register_at_fork(after_in_child=outage.forget)


class _Skipping(redis.connection.AbstractConnection):
    def _connect(self) -> Any:
        _refuse_in_an_outage()
        try:
            return super()._connect()  # type: ignore[safe-super, no-untyped-call]
        except OSError as error:
            outage.begin(error)
            raise

    def send_packed_command(self, command: Any, check_health: bool = True) -> None:
        _refuse_in_an_outage()
        try:
            super().send_packed_command(command, check_health)  # type: ignore[no-untyped-call]
        except redis.TimeoutError as error:
            outage.begin(error)
            raise

    def read_response(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().read_response(*args, **kwargs)
        except redis.TimeoutError as error:
            outage.begin(error)
            raise


def _refuse_in_an_outage() -> None:
    if outage.is_on:
        raise redis.ConnectionError("Redis is skipped until it answers")


def socket_options(seconds: float = TIMEOUT_SECONDS) -> dict[str, Any]:
    """Keep-alives end, within 5 s, a subscription whose server has vanished."""
    if settings.REDIS_URL.startswith("unix:"):
        return {"socket_timeout": seconds}
    probes = {"TCP_KEEPIDLE": 2, "TCP_KEEPINTVL": 1, "TCP_KEEPCNT": 3, "TCP_USER_TIMEOUT": 5000}
    return {
        "socket_timeout": seconds,
        "socket_connect_timeout": TIMEOUT_SECONDS,
        "socket_keepalive": True,
        "socket_keepalive_options": {getattr(socket, n): v for n, v in probes.items() if hasattr(socket, n)},
    }


@cache
def client() -> redis.Redis:
    # One immediate retry replaces a connection that a restart of Redis has broken. More would only keep
    # callers waiting, and each of them can go on without Redis.
    retry = Retry(NoBackoff(), 1, supported_errors=(redis.ConnectionError,))
    pool = redis.ConnectionPool.from_url(
        settings.REDIS_URL, decode_responses=True, retry=retry, **socket_options()
    )
    pool.connection_class = type("Connection", (_Skipping, pool.connection_class), {})
    return redis.Redis(connection_pool=pool)


def channel(name: str) -> str:
    """This installation's own channel. Redis keeps keys apart by database number, but not channels."""
    try:
        url = settings.REDIS_URL
    except ImproperlyConfigured:  # A program may import a channel's module before it sets Django up.
        url = os.environ.get("REDIS_URL", "redis://")
    number = parse_url(url).get("db", 0)  # type: ignore[no-untyped-call]
    return f"{name}:{number}" if number else name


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
