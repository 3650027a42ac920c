"""Columns, which serve alike in a model's list, in a table on another page and as one record's facts."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from operator import attrgetter
from typing import Any

from django.db import models
from django.http import HttpRequest
from django.utils.html import conditional_escape, format_html
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from accounts.core import wording
from accounts.customers.models import Account
from portal.office.jobs.panels import JobPanel
from portal.office.ui import cells
from trading.orders.models import Order

_BADGES = {"status", "state", "side", "level"}

Exported = tuple[StrOrPromise, Callable[[Any], object]]


class Column:
    """A callable with the attributes that Django's `list_display` reads."""

    def __init__(
        self,
        label: StrOrPromise,
        read: Callable[[Any], object],
        *,
        numeric: bool = False,
        sort: str | None = None,
        needs: str = "",
        exported: "Sequence[Exported] | None" = None,
    ) -> None:
        self.short_description = capfirst(label)
        self.admin_order_field = sort
        self.__name__ = "number" if numeric else "text"  # It ends up in the cell's class.
        self.read = read
        self.needs = needs
        self.exported = exported
        """Its headings and values in a spreadsheet. If None, the value is parsed from what the page shows."""

    def __call__(self, row: Any) -> str:
        value = self.read(row)
        return conditional_escape(cells.NOTHING if value is None or value == "" else str(value))


def fields(model: type[models.Model], *names: str) -> list[Column]:
    """A column for each field, spelt by its type. Every 64-bit integer in the models is VND."""
    return [_field(model, name) for name in names]


def to_the_second(label: StrOrPromise, name: str) -> Column:
    return Column(
        label,
        lambda row: (at := getattr(row, name)) and cells.second(at),
        sort=name,
        exported=[(label, attrgetter(name))],
    )


def account_column(
    label: StrOrPromise, of: Callable[[Any], Account | None], sort: str | None = None
) -> Column:
    exported: list[Exported] = [
        (label, lambda row: (found := of(row)) and found.number),
        (gettext_lazy("name"), lambda row: (found := of(row)) and found.customer.name),
    ]
    return Column(
        label, lambda row: (found := of(row)) and cells.account(found), sort=sort, exported=exported
    )


def buttons(needs: str, read: Callable[[Any], str]) -> Column:
    """A column of buttons, shown only to staff who hold the permission `needs`."""
    return Column("", lambda row: format_html('<span class="o-actions">{}</span>', read(row)), needs=needs)


def permitted(columns: Iterable[Column], request: HttpRequest) -> list[Column]:
    return [column for column in columns if not column.needs or request.user.has_perm(column.needs)]


def may_view(model: type[models.Model], request: HttpRequest) -> bool:
    return request.user.has_perm(f"{model._meta.app_label}.view_{model._meta.model_name}")


@dataclass(frozen=True)
class Table:
    title: object
    columns: Sequence[Column]
    rows: Sequence[Any]
    more: str = ""
    """The address of the whole list."""
    count: int = 0
    empty: object = ""
    """What to say if there are no rows."""

    template = "office/parts/table.html"

    def heads(self) -> list[tuple[object, str]]:
        return [(column.short_description, column.__name__) for column in self.columns]

    def lines(self) -> list[list[tuple[object, str, str]]]:
        return [[(c.short_description, c.__name__, c(row)) for c in self.columns] for row in self.rows]


@dataclass(frozen=True)
class Facts:
    title: object
    columns: Sequence[Column]
    row: Any
    omit_empty: bool = False

    template = "office/parts/facts.html"

    def pairs(self) -> list[tuple[object, str]]:
        pairs = [(c.short_description, c(self.row)) for c in self.columns if c.short_description]
        return [pair for pair in pairs if not (self.omit_empty and pair[1] == cells.NOTHING)]


Panel = Table | Facts | JobPanel


def _field(model: type[models.Model], name: str) -> Column:
    field = model._meta.get_field(name)
    assert isinstance(field, models.Field)
    if field.related_model is Account:
        return account_column(field.verbose_name, attrgetter(name), name)

    def read(row: models.Model) -> object:
        value = getattr(row, name)
        if value is None or value == "":
            return None
        if field.choices:
            text = getattr(row, f"get_{name}_display")()
            return cells.status(value, text) if name in _BADGES else text
        return _spell(field, value)

    numeric = isinstance(field, models.IntegerField | models.DecimalField)
    is_typed = (numeric or isinstance(field, models.DateField)) and not field.choices
    exported = [(field.verbose_name, attrgetter(name))] if is_typed else None
    return Column(field.verbose_name, read, numeric=numeric, sort=name, exported=exported)


def _spell(field: "models.Field[Any, Any]", value: Any) -> object:
    match field:
        case models.BigIntegerField():
            return wording.vnd(value)
        case models.IntegerField() | models.DecimalField():
            return wording.number(value)
        case models.DateTimeField():
            return wording.moment(value)
        case models.DateField():
            return wording.day(value)
        case models.BooleanField():
            return _("Yes") if value else _("No")
        case models.TextField():
            return cells.prose(value)
    return cells.link(value) if isinstance(value, Order) else value
