"""PostgreSQL advisory locks, for what has no row to lock."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import cast

from django.db import OperationalError, connection
from psycopg.errors import LockNotAvailable

from accounts.core.db.backend.base import DatabaseWrapper
from accounts.core.db.libpq import execute
from accounts.core.refusals import Reason


@contextmanager
def refusing_on_lock_timeout(busy: Reason) -> Iterator[None]:
    """Raise a refusal in place of PostgreSQL's `lock_timeout` error."""
    try:
        yield
    except OperationalError as error:
        if isinstance(error.__cause__, LockNotAvailable):
            raise busy() from error
        raise


def lock_for_transaction(name: str, *, busy: Reason) -> None:
    """Hold the named lock until the transaction ends. Others wait, and are refused after `lock_timeout`."""
    with refusing_on_lock_timeout(busy):
        execute("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", [name])


def run_unless_locked(job: str, work: Callable[[], None]) -> None:
    """Run `work`, unless another process is running the same job. If it loses the lock, it cannot write."""
    if try_lock(job):
        with on_this_connection_only():
            try:
                work()
            finally:
                unlock(job)


def try_lock(name: str) -> bool:
    """Take the named lock, if it is free, until `unlock` or the end of the connection."""
    return _ask("SELECT pg_try_advisory_lock(%s)", name)


def unlock(name: str) -> None:
    _ask("SELECT pg_advisory_unlock(%s)", name)


def is_held(name: str) -> bool:
    """Whether any connection holds what `try_lock` takes."""
    return _ask(
        """SELECT EXISTS (
            SELECT FROM pg_locks JOIN pg_database ON oid = database AND datname = current_database()
            WHERE locktype = 'advisory' AND granted AND (classid, objid, objsubid) = (0, %s, 1)
        )""",
        name,
    )


def on_this_connection_only() -> AbstractContextManager[None]:
    return cast(DatabaseWrapper, connection).on_this_connection_only()


def _ask(sql: str, name: str) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(sql, [zlib.crc32(name.encode())])
        return bool(cursor.fetchone()[0])
