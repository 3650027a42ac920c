"""The audit record of a staff request that changes or downloads something.

It holds the fields that the act's form or serializer declares, as they were understood. Nothing else that a
request carries can get in, or push them out.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from http import HTTPStatus
from itertools import islice
from typing import Any

from django import forms
from django.db import transaction
from django.http import HttpRequest, HttpResponseBase
from django.utils import translation
from rest_framework.serializers import Serializer

from accounts.controls import audit
from accounts.controls.audit import Verb
from accounts.customers.models import Account
from accounts.users.models import User
from portal.api.fields import BODY_KEY

SAFE_METHODS = ("GET", "HEAD", "OPTIONS")

_ACT_KEY = "portal.act"
_NOT_ACTS = ("/office/language/", "/office/login/", "/api/v1/feed/prices")
"""Signing in and pushing prices make records of their own."""


@dataclass
class Act:
    """What the view has told of itself so far."""

    action: object = None
    given: dict[str, object] = field(default_factory=dict)
    labels: dict[str, str] = field(default_factory=dict)
    is_refused: bool = False
    is_recorded: bool = False


def act_of(request: HttpRequest) -> Act:
    act: Act = request.META.setdefault(_ACT_KEY, Act())
    return act


def note_form(request: HttpRequest, form: forms.BaseForm) -> None:
    act, understood = act_of(request), getattr(form, "cleaned_data", {})
    with translation.override(None):  # The English texts, which are translated when they are read.
        for each in form:
            value = act.given[each.name] = _value(each.data, understood.get(each.name))
            act.labels[each.name] = str(each.label)
            if isinstance(each.field, forms.ChoiceField) and each.name in understood:
                choices: Any = each.field.choices
                chosen = (label for choice, label in choices if str(choice) == str(value))
                act.labels[f"{each.name}={value}"] = str(next(chosen, value))


def record_request(request: HttpRequest, response: HttpResponseBase, staff: User) -> None:
    if request.path_info not in _NOT_ACTS and (verb := _verb(request, response)):
        record(request, verb, staff)


@transaction.atomic
def record(request: HttpRequest, verb: str, staff: User) -> None:
    act, address = act_of(request), f"{request.method} {request.path_info}"
    with translation.override(None):
        name = str(getattr(act.action, "title", address))
    given = _query(request) if verb == Verb.DOWNLOADED else act.given | _body(request)
    given |= {"address": address} if name != address else {}
    labels = {key: label for key, label in act.labels.items() if given.get(key.partition("=")[0])}
    account_id = _account(request, act.action, given)
    audit.record_act(name=name, verb=verb, given=given, labels=labels, by=staff, account_id=account_id)


def is_refused(request: HttpRequest, response: HttpResponseBase) -> bool:
    context = getattr(response, "context_data", None) or {}
    errors = getattr(context.get("form"), "errors", None) or context.get("errors")
    return bool(act_of(request).is_refused or errors or response.status_code >= 400)


def _verb(request: HttpRequest, response: HttpResponseBase) -> str | None:
    act = act_of(request)
    if response.status_code == HTTPStatus.TOO_MANY_REQUESTS or act.is_recorded:
        return None
    if request.method in SAFE_METHODS:
        return Verb.DOWNLOADED if response.has_header("Content-Disposition") else None
    return Verb.REFUSED if is_refused(request, response) else Verb.DONE


def _query(request: HttpRequest) -> dict[str, object]:
    """A list refuses to download with a parameter that it does not know, so junk cannot hide its filters."""
    return dict(islice(request.GET.items(), audit.MOST_FIELDS))


def _body(request: HttpRequest) -> dict[str, object]:
    serializer, sent, understood = request.META.get(BODY_KEY, (Serializer, {}, {}))
    names = serializer().fields if isinstance(sent, Mapping) else []
    return {name: _value(sent[name], understood.get(name)) for name in names if name in sent}


def _value(sent: object, understood: object) -> object:
    """A file goes by its name, and a box that is not ticked is left out."""
    value = sent if understood is None or isinstance(understood, bytes) else understood
    return None if value is False else value


def _account(request: HttpRequest, action: object, given: dict[str, object]) -> int | None:
    """The account of the row that the action loaded, or else the one that the address or the form names."""
    for row in vars(action).values() if action else []:
        if found := row.id if isinstance(row, Account) else getattr(row, "account_id", None):
            return int(found)
    named = request.resolver_match.kwargs if request.resolver_match else {}
    number = str(named.get("number") or given.get("account", "")).upper()
    accounts = Account.objects.filter(number=number).values_list("id", flat=True)
    return accounts.first() if number.isalnum() else None
