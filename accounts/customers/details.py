"""Reading and writing a customer's details. Who may change them is in `accounts.controls.contacts`."""

from collections.abc import Mapping
from datetime import date
from typing import Any

from django.conf import settings
from django.db import IntegrityError, transaction

from accounts.core import clock, wording
from accounts.customers import identity, reasons
from accounts.customers.locking import announce
from accounts.customers.models import Account, Customer, DetailChange
from accounts.users.models import User

Detail = DetailChange.Detail
Details = dict[str, Any]
"""Values by the names in `Detail`."""

_OF_LOGIN = {"email", "language"}
_IDENTITY = {"kind", "id_kind", "id_number", "date_of_birth"}
_CHOICES: dict[str, Mapping[str, object]] = {
    "kind": dict(Customer.Kind.choices),
    "id_kind": dict(Customer.IdKind.choices),
    "language": dict(settings.LANGUAGES),
}


def of(customer: Customer) -> Details:
    return {name: getattr(_holder(customer, name), name) for name in Detail.values}


def differing(customer: Customer, given: Details) -> Details:
    """Those of the given details that are not on record already, in the form in which they are stored."""
    tidy, current = dict(given), of(customer)
    if "name" in tidy:
        tidy["name"] = " ".join(tidy["name"].split())
    if "id_number" in tidy:
        tidy["id_number"] = identity.normalize(tidy["id_number"])
    return {name: tidy[name] for name in current if name in tidy and tidy[name] != current[name]}


def write(account: Account, changed: Details, *, by: User, approved_by: User | None, reason: str) -> None:
    """Store the details of a locked account, with a line of history for each."""
    announce(account, "account")
    customer, before = account.customer, of(account.customer)
    if changed.keys() & _IDENTITY:
        _check_identity(account, before | changed)
    for name, value in changed.items():
        setattr(_holder(customer, name), name, value)
    try:
        with transaction.atomic():
            customer.save(update_fields=changed.keys() - _OF_LOGIN)
    except IntegrityError:
        identity.refuse_duplicate(customer.id_number)
        raise
    customer.user.save(update_fields=changed.keys() & _OF_LOGIN)
    for name, value in changed.items():
        account.detail_changes.create(
            detail=name,
            before=str(before[name] or ""),
            after=str(value or ""),
            reason=reason,
            time=clock.now(),
            by=by,
            approved_by=approved_by,
        )


def spell(name: str, value: object) -> str:
    """A detail's value, or its text in the history, in the reader's language."""
    text = str(value or "")
    if text and name == Detail.DATE_OF_BIRTH:
        return wording.day(date.fromisoformat(text))
    return str(_CHOICES.get(name, {}).get(text, text))


def _holder(customer: Customer, name: str) -> Customer | User:
    return customer.user if name in _OF_LOGIN else customer


def _check_identity(account: Account, after: Details) -> None:
    if account.is_proprietary and after["kind"] == Customer.Kind.INDIVIDUAL:
        raise reasons.NOT_AN_ORGANIZATION()
    identity.checked(
        kind=after["kind"], id_kind=after["id_kind"], typed=after["id_number"], born=after["date_of_birth"]
    )
