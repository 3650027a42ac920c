from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.funding.reasons import BANK_BUSY


@contextmanager
def bank_lock() -> Iterator[None]:
    """One transaction in which nobody else records or credits a transfer. Take it before an account's lock.

    No constraint can stand in for it: a transfer often has no reference, or another one in each source.
    """
    with transaction.atomic():
        lock_for_transaction("bank lines", busy=BANK_BUSY)
        yield
