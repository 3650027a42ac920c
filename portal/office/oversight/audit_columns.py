"""Columns of the audit trail."""

from datetime import datetime
from typing import Any

from django.db.models import DateTimeField, Model
from django.utils.html import format_html_join
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls.audit import Subject
from accounts.controls.models import AuditEvent, Broker, Proposal
from accounts.customers.models import Account, BankAccount, Customer
from accounts.funding.models import Withdrawal
from accounts.users.models import User
from portal.office.ui import cells
from portal.office.ui.tables import Column
from trading.orders.models import Order

BRIEF = 4

_MODELS: dict[str, type[Model]] = {
    Subject.ACCOUNT: Account,
    Subject.CUSTOMER: Customer,
    Subject.BANK_ACCOUNT: BankAccount,
    Subject.LOGIN: User,
    Subject.BROKER: Broker,
    Subject.WITHDRAWAL: Withdrawal,
    Subject.PROPOSAL: Proposal,
}
_LABELS = {
    "address": _("address"),
    "broker_id": _("brokerage member"),
    "confirmed": _("confirmed"),
    "email": _("e-mail"),
    "moved_in": _("Customers moved in"),
    "group": _("group"),
    "group_id": _("group"),
    "permission": _("permission"),
    "permission_id": _("permission"),
    "user_id": _("login"),
}
"""For what no form or model names."""


def changes(event: AuditEvent) -> list[tuple[str, Any, Any]]:
    """Each field's label and its values before and after, in the reader's language."""
    names = sorted({*event.before, *event.after} - {"address"})
    names += ["address"] if "address" in event.after else []
    return [
        (_label(event, name), *(_value(event, name, side.get(name)) for side in (event.before, event.after)))
        for name in names
    ]


def _field(event: AuditEvent, name: str) -> Any:
    model = _MODELS.get(event.subject)
    return model and next((each for each in model._meta.fields if each.attname == name), None)


def _label(event: AuditEvent, name: str) -> str:
    if name in event.labels:
        return capfirst(gettext(event.labels[name]))
    if name in _LABELS:
        return capfirst(str(_LABELS[name]))
    # The API's fields have no labels, but most are named as a model's are.
    alike = (each for model in (Proposal, Order, Customer, Account) for each in model._meta.fields)
    field = _field(event, name) or next((each for each in alike if each.name == name), None)
    return capfirst(str(field.verbose_name) if field else gettext(name.replace("_", " ")))


def _value(event: AuditEvent, name: str, value: Any) -> Any:
    field = _field(event, name)
    if choice := event.labels.get(f"{name}={value}"):
        return gettext(choice)
    if isinstance(value, bool) or value == "True":
        return _("Yes") if value else _("No")
    if value == "(changed)":
        return _("Changed")
    if value and isinstance(field, DateTimeField):
        return cells.second(datetime.fromisoformat(value))
    return dict(field.flatchoices).get(value, value) if field and field.choices else value


def _spelt(event: AuditEvent) -> list[str]:
    def spell(before: Any, after: Any) -> str:
        sides = [cells.NOTHING if side in (None, "") else str(side) for side in (before, after)]
        if event.verb == AuditEvent.Verb.UPDATE:
            return " → ".join(sides)
        return sides[0] if event.verb == AuditEvent.Verb.DELETE else sides[1]

    return [f"{name}: {spell(before, after)}" for name, before, after in changes(event)]


def _brief(event: AuditEvent) -> str:
    lines = _spelt(event)
    shown = [*lines[:BRIEF], "…"] if len(lines) > BRIEF else lines
    return cells.prose(format_html_join("", "{}<br>", ((line,) for line in shown)))


def _name(event: AuditEvent) -> str:
    return gettext(event.name) if event.subject == AuditEvent.Subject.ACT else event.name


EVENT = [
    Column(
        _("time"),
        lambda row: cells.link(row, cells.second(row.time)),
        sort="id",
        exported=[(_("audit event"), lambda row: row.id), (_("time"), lambda row: row.time)],
    ),
    Column(_("who"), lambda row: row.by or _("The system")),
    Column(_("kind"), lambda row: cells.prose(f"{row.get_subject_display()}: {_name(row)}")),
    Column(_("what"), lambda row: cells.status(row.verb, row.get_verb_display())),
    Column(_("changes"), _brief, exported=[(_("changes"), lambda row: "\n".join(_spelt(row)))]),
]
CHANGE = [
    Column(_("field"), lambda row: row[0]),
    Column(_("before"), lambda row: None if row[1] is None else cells.prose(str(row[1]))),
    Column(_("after"), lambda row: None if row[2] is None else cells.prose(str(row[2]))),
]
