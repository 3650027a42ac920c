"""An account's file: a ZIP of its documents, and of a workbook with a sheet for each kind of record."""

import json
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from io import BytesIO
from typing import Any
from zipfile import ZipFile

from django.apps import apps
from django.db import models
from django.db.models import Model, Q, QuerySet
from django.utils.functional import Promise
from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import audit
from accounts.core import clock, progress
from accounts.core.db.snapshot import snapshot
from accounts.core.encryption import EncryptedTextField
from accounts.core.refusals import Reason
from accounts.core.sheets import writing
from accounts.customers.models import Account
from accounts.onboarding.models import Document
from accounts.profiles import related
from accounts.profiles.file_parts import FOR_AUDITORS, FOR_BOTH, LEFT_OUT, SECRET_FIELDS, Part
from accounts.users.models import User

MOST_ROWS = 10_000
"""While a request waits for the file."""
MOST_ROWS_IN_A_JOB = 100_000

TOO_MANY_ROWS = Reason(
    "too_many_records", _("A file holds {most:number} records at most. Choose a shorter period.")
)
WRONG_PERIOD = Reason("wrong_period", _("The first day comes after the last."))

Columns = list[tuple[object, Callable[[Any], object]]]

_DATED_BY = ("time", "entry__time", "notice__time", "order__time", "trade_date")
"""A period narrows each model by the first of these that it has. A model with none is given whole."""


@dataclass(frozen=True, kw_only=True)
class Scope:
    account_id: int
    for_auditor: bool
    """The customer's file holds nothing that is only for staff."""
    first_day: date | None = None
    last_day: date | None = None


@dataclass(frozen=True)
class _Sheet:
    model: type[Model]
    part: Part
    rows: QuerySet[Any]


def has_more_rows_than(limit: int, scope: Scope) -> bool:
    return sum(sheet.rows.order_by()[: limit + 1].count() for sheet in _sheets(scope)) > limit


def build(scope: Scope, *, most_rows: int, by: User) -> tuple[str, bytes]:
    """The file's name and content, as of one moment. Each identity document in it counts as a look.

    Only staff get those pictures, so that a stolen login does not.
    """
    if scope.first_day and scope.last_day and scope.first_day > scope.last_day:
        raise WRONG_PERIOD()
    with snapshot():
        if has_more_rows_than(most_rows, scope):
            raise TOO_MANY_ROWS(most=most_rows)
        account = Account.objects.get(id=scope.account_id)
        sheets = [sheet for sheet in _sheets(scope) if sheet.rows]  # This reads them.
    about: writing.Rows = [
        [gettext("Account"), account.number],
        [gettext("Made for"), gettext("An auditor") if scope.for_auditor else gettext("The customer")],
        [gettext("Made at"), clock.now()],
        [gettext("First day"), scope.first_day],
        [gettext("Last day"), scope.last_day],
    ]
    book: dict[str, writing.Rows] = {gettext("About this file"): about}
    for sheet in sheets:
        book[_title(sheet, taken=book)] = _lines(sheet, scope.for_auditor)
    file = BytesIO()
    with ZipFile(file, "w") as archive:
        archive.writestr(f"{account.number}.xlsx", writing.write(book))
        for sheet in sheets:
            if (attachment := sheet.part.attachment) and (by.is_staff or sheet.model is not Document):
                for row in sheet.rows:
                    archive.writestr(*attachment(row))
                    if isinstance(row, Document):
                        _record_look(row, account, by)
    return f"{account.number}{'-audit' if scope.for_auditor else ''}.zip", file.getvalue()


def unlisted() -> list[type[Model]]:
    """The models that belong to an account, and that `file_parts` neither includes nor leaves out."""
    listed = {*FOR_BOTH, *FOR_AUDITORS, *LEFT_OUT}
    return [model for model in related.paths_to_account() if model._meta.label not in listed]


def _record_look(document: Document, account: Account, by: User) -> None:
    name = f"{account.customer.name} · {document}"
    audit.record_look(name=name, application_id=document.application_id, account_id=account.id, by=by)


def _sheets(scope: Scope) -> list[_Sheet]:
    account = Account.objects.select_related("customer").get(id=scope.account_id)
    return [
        _Sheet(model, part, _rows(model, part, account).filter(_within(model, scope)).order_by("pk"))
        for model, part in _parts(scope.for_auditor)
    ]


def _parts(for_auditor: bool) -> list[tuple[type[Model], Part]]:
    listed = FOR_BOTH | FOR_AUDITORS if for_auditor else FOR_BOTH
    others = [(model, Part()) for model in unlisted() if for_auditor]
    return [*((apps.get_model(label), part) for label, part in listed.items()), *others]


def _rows(model: type[Model], part: Part, account: Account) -> QuerySet[Any]:
    rows = model._default_manager.filter(
        part.rows(account) if part.rows else related.belonging(model, account.id)
    )
    named = [field.name for field in model._meta.fields if field.related_model in (User, Account)]
    joined = [*named, *part.joined.split()]
    return rows.select_related(*joined) if joined else rows


def _within(model: type[Model], scope: Scope) -> Q:
    names = {field.name for field in model._meta.fields}
    dated_by = next((path for path in _DATED_BY if path.partition("__")[0] in names), None)
    if dated_by is None:
        return Q()
    day = f"{dated_by}__date" if dated_by.endswith("time") else dated_by
    return Q(**{f"{day}__{end}": on for end, on in (("gte", scope.first_day), ("lte", scope.last_day)) if on})


def _title(sheet: _Sheet, taken: dict[str, writing.Rows]) -> str:
    """A sheet's title is short, unique, and has none of a few characters."""
    title = capfirst(str(sheet.part.title or sheet.model._meta.verbose_name_plural))
    title = "".join(char for char in title if char not in "[]:*?/\\")[:31]
    return f"{title[:27]} {len(taken)}" if title in taken else title


def _lines(sheet: _Sheet, for_auditor: bool) -> Iterator[list[object]]:
    columns: Columns = [
        (_heading(field), partial(_value, field))
        for field in sheet.model._meta.fields
        if _is_readable(field) and (for_auditor or _is_for_customer(field, sheet.part))
    ]
    headings = {capfirst(str(heading)) for heading, _read in columns}
    columns += [each for each in sheet.part.more.items() if capfirst(str(each[0])) not in headings]
    yield [capfirst(str(heading)) for heading, _read in columns]
    for row in progress.counted(list(sheet.rows)):
        yield [read(row) for _heading, read in columns]


def _is_readable(field: "models.Field[Any, Any]") -> bool:
    return field.name not in SECRET_FIELDS and not isinstance(field, EncryptedTextField | models.BinaryField)


def _is_for_customer(field: "models.Field[Any, Any]", part: Part) -> bool:
    if field.name in part.staff_fields.split() or field.related_model in (User, Account):
        return False
    return field.primary_key or isinstance(field.verbose_name, Promise)


def _heading(field: "models.Field[Any, Any]") -> object:
    return "#" if field.name == "id" else field.verbose_name


def _value(field: "models.Field[Any, Any]", row: Model) -> object:
    if field.related_model in (User, Account):
        return getattr(row, field.name)
    value = getattr(row, field.attname)
    if field.choices:
        return getattr(row, f"get_{field.name}_display")()
    if isinstance(value, bool):
        return gettext("Yes") if value else gettext("No")
    if isinstance(value, dict | list):
        return json.dumps(value, ensure_ascii=False, default=str)
    return value
