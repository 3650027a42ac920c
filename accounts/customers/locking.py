"""The one lock. Every change to an account's money, orders or positions happens inside it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import OperationalError, transaction
from django.utils.translation import gettext_lazy as _
from psycopg.errors import LockNotAvailable

from accounts.core.refusals import Reason, Unavailable
from accounts.customers.changes import Change, Subject
from accounts.customers.models import Account

ACCOUNT_BUSY = Reason("account_busy", _("The account is busy. Nothing was done; try again."), Unavailable)


@contextmanager
def locked(account_id: int) -> Iterator[Account]:
    """One transaction that holds the account, freshly read.

    A service takes the lock once, before it reads anything that it decides on, and hands the account
    to whatever it calls. An act that needs two accounts uses `locked_pair`. The wait is bounded by
    the connection's `lock_timeout`.
    """
    with transaction.atomic():
        account = _acquire(account_id)
        account.changes = []
        try:
            yield account
            if account.changes:
                account.version += 1
                account.save(update_fields=["cash", "version"])
                transaction.on_commit(Change(account.id, account.version, account.changes).publish)
        finally:
            account.changes = None


@contextmanager
def locked_pair(first_id: int, second_id: int) -> Iterator[tuple[Account, Account]]:
    """Two different accounts, taken in the order of their ids so that two such acts cannot deadlock."""
    with locked(min(first_id, second_id)) as lower, locked(max(first_id, second_id)) as higher:
        yield (lower, higher) if first_id < second_id else (higher, lower)


def announce(account: Account, subject: Subject, id_: int = 0) -> None:
    """Say what is being changed. Every writer calls this, and so none can write without the lock."""
    if account.changes is None:
        raise RuntimeError(f"Account {account} is being changed without its lock.")
    if (subject, id_) not in account.changes:
        account.changes.append((subject, id_))


def _acquire(account_id: int) -> Account:
    accounts = Account.objects.select_related("customer").select_for_update(of=("self",), no_key=True)
    try:
        return accounts.get(id=account_id)
    except OperationalError as error:
        if isinstance(error.__cause__, LockNotAvailable):
            raise ACCOUNT_BUSY() from error
        raise
