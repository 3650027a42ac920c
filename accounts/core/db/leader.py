"""One leader for a role, and any number of standbys, by a PostgreSQL advisory lock."""

import logging
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from threading import Event
from typing import NoReturn

from django.db import InterfaceError, InternalError, OperationalError, connection, connections
from redis import RedisError

log = logging.getLogger(__name__)

SILENCE_SECONDS = 5
"""A leader that says nothing to PostgreSQL for this long, frozen or cut off, loses its connection."""


def lead(role: str, stop: Event, work: Callable[[], None]) -> None:
    """Run `work` whenever this process is the leader, until `stop` is set.

    The lock belongs to the connection that `work` writes through, so a leader that has lost the lock can no
    longer write. It then starts again as a standby.
    """
    while not stop.is_set():
        try:
            with attempt(role) as leading:
                if leading:
                    log.info("Leading as %s", role)
                    work()
        except (OperationalError, InterfaceError, InternalError, RedisError) as error:
            log.warning("The %s is waiting for a server: %s", role, error)
        stop.wait(0.5)


@contextmanager
def attempt(role: str, *, silence_seconds: int | None = None) -> Iterator[bool]:
    """Lead for the length of the block, unless another process does. Gives whether this one leads."""
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_try_advisory_lock(%s)", [zlib.crc32(role.encode())])
            (leading,) = cursor.fetchone()
            for limit in ("idle_session_timeout", "idle_in_transaction_session_timeout") if leading else ():
                cursor.execute(f"SET {limit} = '{silence_seconds or SILENCE_SECONDS}s'")
        with _on_this_connection_only() if leading else nullcontext():
            yield leading
    finally:
        connection.close()


@contextmanager
def _on_this_connection_only() -> Iterator[None]:
    """Forbid reconnecting: Django would do so silently, and the new connection would not hold the lock."""

    def refuse(*_: object) -> NoReturn:
        raise OperationalError("the leader's connection has ended")

    database = connections["default"]
    vars(database)["get_new_connection"] = refuse
    try:
        yield
    finally:
        del vars(database)["get_new_connection"]
        if database.connection is not None:
            # Close the connection itself: back in the pool, it would keep the lock.
            database.connection.close()
