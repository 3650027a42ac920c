from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from accounts.core.turns import take_turn
from accounts.funding.reasons import BANK_BUSY


@contextmanager
def bank_lock() -> Iterator[None]:
    """One transaction in which nobody else records or credits a transfer. Take it before an account's lock.

    No constraint can stand in for it: a transfer often has no reference, or another one in each source.
    """
    with transaction.atomic():
        take_turn("bank lines", busy=BANK_BUSY)
        yield
