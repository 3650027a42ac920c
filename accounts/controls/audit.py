"""Naming who makes a change, recording acts, and reading the trail."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from django.db import connection
from django.db.models import Q

from accounts.controls.models import AuditEvent
from accounts.core import clock
from accounts.customers.models import Account
from accounts.users.models import User

MOST_FIELDS = 40
LONGEST = 300

_SECRET = re.compile("pass|otp|token|secret|key|recovery", re.IGNORECASE)
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


@contextmanager
def acting(who: Callable[[], int | None]) -> Iterator[None]:
    """Each write starts with a comment, which the triggers read. It costs no round trip and cannot linger."""

    def sign(execute: Callable[..., Any], sql: Any, *rest: Any) -> Any:
        if isinstance(sql, str) and sql.startswith(("INSERT", "UPDATE", "DELETE")) and (login := who()):
            sql = f"/*by {login:d}*/ {sql}"
        return execute(sql, *rest)

    with connection.execute_wrapper(sign):
        yield


def record_act(
    *, name: str, verb: str, given: Mapping[str, object], by: User, account_id: int | None
) -> None:
    told = [(field, value) for field, value in given.items() if value != "" and not _SECRET.search(field)]
    AuditEvent.objects.create(
        time=clock.now(),
        by=by,
        account_id=account_id,
        subject=AuditEvent.Subject.ACT,
        name=_text(name),
        verb=verb,
        after={_text(field): _text(value) for field, value in told[:MOST_FIELDS]},
    )


def about(account: Account) -> Q:
    """A customer and their login are written before the account is, so those events cannot name it."""
    subject = AuditEvent.Subject
    return (
        Q(account=account)
        | Q(subject__in=[subject.CUSTOMER, subject.BANK_ACCOUNT], row=account.customer_id)
        | Q(subject=subject.LOGIN, row=account.customer.user_id)
    )


def by_or_about(login: User) -> Q:
    subject = AuditEvent.Subject
    return Q(by=login) | Q(subject__in=[subject.LOGIN, subject.GRANT, subject.SECOND_FACTOR], row=login.id)


def _text(value: object) -> str:
    return _UNSTORABLE.sub("\ufffd", str(value)[:LONGEST])
