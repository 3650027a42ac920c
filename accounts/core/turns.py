"""Taking turns at something that is not a row."""

from django.db import OperationalError
from psycopg.errors import LockNotAvailable

from accounts.core.refusals import Reason
from accounts.core.statements import execute


def take_turn(name: str, *, busy: Reason) -> None:
    """Others that ask for this name wait until this transaction ends, or are refused after `lock_timeout`."""
    try:
        execute("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))", [name])
    except OperationalError as error:
        if isinstance(error.__cause__, LockNotAvailable):
            raise busy() from error
        raise
