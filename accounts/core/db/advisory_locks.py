"""PostgreSQL advisory locks, for what has no row to lock."""

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from django.db import OperationalError, connection
from psycopg.errors import LockNotAvailable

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
    """Run `work`, unless another process is running the same job."""
    key = [zlib.crc32(job.encode())]
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", key)
        if cursor.fetchone()[0]:
            try:
                work()
            finally:
                cursor.execute("SELECT pg_advisory_unlock(%s)", key)
