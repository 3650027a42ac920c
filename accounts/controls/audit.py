"""Naming who makes a change, recording acts, and reading the trail."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.db import connection
from django.db.models import Q, QuerySet, Subquery

from accounts.controls.models import AuditEvent
from accounts.core import clock
from accounts.core.db.prepared import Parameter, prepared
from accounts.customers.models import Account
from accounts.users.models import User

Subject, Verb = AuditEvent.Subject, AuditEvent.Verb

MOST_FIELDS = 40
"""Of a download's query. An act's own fields are all kept."""
PUSHES_AN_HOUR = 20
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
    *,
    name: str,
    verb: str,
    given: Mapping[str, object],
    by: User,
    account_id: int | None,
    labels: Mapping[str, str] | None = None,
) -> None:
    """Call it in the act's transaction, so that neither is kept without the other."""
    told = {field: value for field, value in given.items() if not _SECRET.search(field)}
    _record(Subject.ACT, name, verb, told, by=by, account_id=account_id, labels=labels or {})


def record_sign_in(*, user: User, account: Account | None, facts: Mapping[str, str]) -> None:
    _record(Subject.SIGN_IN, user.username, Verb.DONE, facts, by=user, row=user.id, account=account)


def record_look(*, name: str, application_id: int, account_id: int | None, by: User) -> None:
    """Call it before the document is handed over."""
    _record(Subject.DOCUMENT, name, Verb.VIEWED, {}, by=by, row=application_id, account_id=account_id)


def record_erasure(*, application_id: int, count: int, by: User | None) -> None:
    _record(Subject.DOCUMENT, f"#{application_id}", Verb.DELETE, {"count": count}, by=by, row=application_id)


def record_push(*, prices: Mapping[str, object], by: User) -> None:
    """Only a login's first pushes within any hour are kept, as a feed's would flood the trail."""
    if len(_pushes_since(by.id, clock.now() - timedelta(hours=1))) < PUSHES_AN_HOUR:
        _record(Subject.PRICES, by.username, Verb.RECEIVED, prices, by=by, row=by.id)


@prepared
def _pushes_since(login_id: Parameter, since: Parameter) -> QuerySet[AuditEvent, tuple[int]]:
    return AuditEvent.objects.filter(subject=Subject.PRICES, row=login_id, time__gt=since).values_list("id")


def about(account: Account) -> Q:
    """A customer, login and documents exist before the account, so their events cannot name it."""
    application = Account.objects.filter(id=account.id).values("application")
    return (
        Q(account=account)
        | Q(subject__in=[Subject.CUSTOMER, Subject.BANK_ACCOUNT], row=account.customer_id)
        | Q(subject=Subject.LOGIN, row=account.customer.user_id)
        | Q(subject=Subject.DOCUMENT, row=Subquery(application))
    )


def by_or_about(login: User) -> Q:
    return Q(by=login) | Q(subject__in=[Subject.LOGIN, Subject.GRANT, Subject.SECOND_FACTOR], row=login.id)


def _record(subject: str, name: str, verb: str, facts: Mapping[str, object], **fields: Any) -> None:
    after = {_text(field): _text(value) for field, value in facts.items() if value not in ("", None)}
    AuditEvent.objects.create(
        time=clock.now(), subject=subject, name=_text(name), verb=verb, after=after, **fields
    )


def _text(value: object) -> str:
    return _UNSTORABLE.sub("\ufffd", str(value).strip()[:LONGEST])
