from collections.abc import Iterator
from contextlib import contextmanager
from zlib import crc32

from django.db import OperationalError, connection, transaction
from psycopg.errors import LockNotAvailable

from accounts.funding.reasons import BANK_BUSY

_KEY = crc32(b"bank lines")


@contextmanager
def bank_lock() -> Iterator[None]:
    """One transaction in which nobody else records or credits a transfer. Take it before an account's lock.

    No constraint can stand in for it: a transfer often has no reference, or another one in each source.
    """
    with transaction.atomic():
        try:
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_KEY])
        except OperationalError as error:
            if isinstance(error.__cause__, LockNotAvailable):
                raise BANK_BUSY() from error
            raise
        yield
