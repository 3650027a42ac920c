"""Records each staff request that changes or downloads something in the audit trail."""

import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from django.db import DatabaseError
from django.http import HttpRequest, HttpResponseBase
from django.utils import translation

from accounts.controls import audit
from accounts.controls.models import AuditEvent
from accounts.customers.models import Account
from accounts.users.models import User
from portal.api.fields import BODY_KEY
from portal.office.ui.pages import ACTION_KEY

log = logging.getLogger(__name__)

_NOT_ACTIONS = ("/office/language/", "/api/v1/feed/prices")


def record_request(request: HttpRequest, response: HttpResponseBase, staff: User) -> None:
    if request.path_info in _NOT_ACTIONS or not (verb := _verb(request, response)):
        return
    action, given = request.META.get(ACTION_KEY), _given(request)
    address = f"{request.method} {request.path_info}"
    with translation.override(None):  # The English text, which is translated when it is read.
        name = str(getattr(action, "title", address))
    given |= {"address": address} if name != address else {}
    try:
        account_id = _account(request, action, given)
        audit.record_act(name=name, verb=verb, given=given, by=staff, account_id=account_id)
    except DatabaseError:  # The action is over, and its answer must still say whether it was done.
        log.exception("Missing from the audit trail: %s, %r by %s", verb, address, staff)


def _verb(request: HttpRequest, response: HttpResponseBase) -> str | None:
    if response.status_code == HTTPStatus.TOO_MANY_REQUESTS:
        return None
    if request.method in ("GET", "HEAD", "OPTIONS"):
        return AuditEvent.Verb.DOWNLOADED if response.has_header("Content-Disposition") else None
    context = getattr(response, "context_data", None) or {}
    has_errors = getattr(context.get("form"), "errors", None) or context.get("errors")
    return AuditEvent.Verb.REFUSED if has_errors or response.status_code >= 400 else AuditEvent.Verb.DONE


def _given(request: HttpRequest) -> dict[str, Any]:
    """The query, and the body if it was parsed earlier. Reading it here could fail, or take in a huge one."""
    body = request.META.get(BODY_KEY)
    return dict(request.GET.items()) | (dict(body.items()) if isinstance(body, Mapping) else {})


def _account(request: HttpRequest, action: object, given: dict[str, Any]) -> int | None:
    """The account of the row that the action loaded, or else the one that the address or the form names."""
    for row in vars(action).values() if action else []:
        if found := row.id if isinstance(row, Account) else getattr(row, "account_id", None):
            return int(found)
    named = request.resolver_match.kwargs if request.resolver_match else {}
    number = str(named.get("number") or given.get("account", "")).upper()
    accounts = Account.objects.filter(number=number).values_list("id", flat=True)
    return accounts.first() if number.isalnum() else None
