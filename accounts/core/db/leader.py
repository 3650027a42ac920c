"""One leader for a role, and any number of standbys, by a PostgreSQL advisory lock."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from threading import Event

from django.db import InterfaceError, InternalError, OperationalError, connection
from redis import RedisError

from accounts.core.db import advisory_locks

log = logging.getLogger(__name__)

FROZEN_SECONDS = 3
"""A leader whose whole process is silent for this long loses its connection (see `heartbeat`)."""
SILENCE_SECONDS = 10
"""So does one whose process lives, but whose work says nothing to PostgreSQL for this long."""
POLL_SECONDS = 0.25


def lead(
    role: str, stop: Event, work: Callable[[], None], *, stand_by: Callable[[], None] | None = None
) -> None:
    """Run `work` whenever this process is the leader, until `stop` is set.

    The lock belongs to the connection that `work` writes through, so a leader that has lost the lock can no
    longer write. It then starts again as a standby. A standby calls `stand_by` between its attempts.
    """
    told = ""
    while not stop.is_set():
        try:
            with attempt(role) as leading:
                told = ""
                if leading:
                    log.info("Leading as %s", role)
                    work()
                elif stand_by:
                    stand_by()
        except (OperationalError, InterfaceError, InternalError, RedisError) as error:
            if told != (told := str(error)):
                log.warning("The %s is waiting for a server: %s", role, error)
        stop.wait(POLL_SECONDS)


@contextmanager
def attempt(role: str, *, silence_seconds: int | None = None) -> Iterator[bool]:
    """Lead for the length of the block, unless another process does. Gives whether this one leads."""
    leading = False
    try:
        if leading := advisory_locks.try_lock(role):
            with advisory_locks.on_this_connection_only():
                with connection.cursor() as cursor:
                    for limit in ("idle_session_timeout", "idle_in_transaction_session_timeout"):
                        cursor.execute(f"SET {limit} = '{silence_seconds or SILENCE_SECONDS}s'")
                yield True
        else:
            yield False
    finally:
        if leading and connection.connection is not None:
            connection.connection.close()  # The connection itself: back in the pool, it would keep the lock.
        connection.close()
