"""The account lock. Every change to an account's money, orders or positions happens inside it."""

from collections.abc import Callable, Collection, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from django.db import transaction
from django.db.models import Model, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.core.db import bulk
from accounts.core.db.advisory_locks import refusing_on_lock_timeout
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.refusals import Reason, Unavailable
from accounts.customers import changes
from accounts.customers.changes import Change, Subject
from accounts.customers.models import Account

Sequel = Callable[[list[Any]], None]

ACCOUNT_BUSY = Reason("account_busy", _("The account is busy. Nothing was done; try again."), Unavailable)


@contextmanager
def locked(account_id: int) -> Iterator[Account]:
    """Open a transaction, lock the account's row, and yield the account freshly read.

    A service takes the lock once, before it reads anything that it decides on, and hands the account to
    whatever it calls. For two accounts, use `locked_pair`. The wait is bounded by the connection's
    `lock_timeout`.
    """
    with transaction.atomic(), _holding([_acquire(account_id)]) as (account,):
        yield account


@contextmanager
def locked_if_free(account_ids: Collection[int]) -> Iterator[dict[int, Account]]:
    """Lock many accounts in one transaction, skipping any that are locked already.

    It never waits, so it cannot deadlock and one busy account delays no other. The caller must handle the
    skipped accounts.
    """
    with transaction.atomic(), _holding(_free(list(account_ids))) as accounts:
        yield {account.id: account for account in accounts}


@contextmanager
def locked_all(account_ids: Collection[int]) -> Iterator[list[Account]]:
    """Lock many accounts in one transaction: the free ones together, and then each busy one in turn."""
    with locked_if_free(account_ids) as free, ExitStack() as held:
        busy = sorted(set(account_ids) - free.keys())
        yield [*free.values(), *(held.enter_context(locked(each)) for each in busy)]


@contextmanager
def locked_pair(first_id: int, second_id: int) -> Iterator[tuple[Account, Account]]:
    """Lock two different accounts, in the order of their ids so that two callers cannot deadlock."""
    with locked(min(first_id, second_id)) as lower, locked(max(first_id, second_id)) as higher:
        yield (lower, higher) if first_id < second_id else (higher, lower)


def announce(account: Account, subject: Subject, id_: int = 0) -> None:
    """Note what is being changed, to be published after commit. Raises unless the account is locked."""
    told = _announced(account)
    if (subject, id_) not in told:
        told.append((subject, id_))


def append(account: Account, row: Model, then: Sequel | None = None) -> None:
    """Queue a row to be inserted as the lock ends, in one query with the others of its model.

    Nothing can read the row before that. `then` is called with those rows once they have ids.
    """
    _announced(account)
    account.appended.setdefault((type(row), then), []).append(row)


def _announced(account: Account) -> list[tuple[str, int]]:
    if account.changes is None:
        raise RuntimeError(f"Account {account} is being changed without its lock.")
    return account.changes


@contextmanager
def _holding(accounts: list[Account]) -> Iterator[list[Account]]:
    appended: dict[tuple[type[Model], Sequel | None], list[Model]] = {}
    for account in accounts:
        account.changes, account.appended = [], appended
    try:
        yield accounts
        told: list[Change] = []
        # Registered first, so that screens hear of the change before any task that `then` queues.
        transaction.on_commit(partial(changes.publish, told))
        for (_model, then), new in appended.items():
            if then:
                bulk.insert(new)
                then(new)
        changed = [account for account in accounts if account.changes]
        for account in changed:
            account.version += 1
        bulk.update(
            changed, "cash", "version", inserting=[new for (_, then), new in appended.items() if not then]
        )
        told += [Change(each.id, each.version, _announced(each)) for each in changed]
    finally:
        for account in accounts:
            account.changes = None


def _acquire(account_id: int) -> Account:
    with refusing_on_lock_timeout(ACCOUNT_BUSY):
        account = _one.first(account_id)
    if account is None:
        raise Account.DoesNotExist
    return account


def _for_update(*, skip_locked: bool) -> QuerySet[Account]:
    accounts = Account.objects.select_related("customer")
    return accounts.select_for_update(of=("self",), no_key=True, skip_locked=skip_locked)


@prepared
def _one(account_id: Parameter) -> QuerySet[Account]:
    return _for_update(skip_locked=False).filter(id=account_id)


@prepared
def _free(account_ids: Parameter) -> QuerySet[Account]:
    return _for_update(skip_locked=True).filter(among("id", account_ids))
