"""A decision's rows from a spreadsheet, and the figures in force as a spreadsheet to start from."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.core import sheets
from accounts.core.refusals import Reason
from trading.markets.models import BY_TABLE, Dated

NOT_A_CHOICE = Reason(
    "not_a_choice", _("Line {line}, column “{column}”: “{value}” is not one of the known words.")
)
NO_FIGURES = Reason("no_figures", _("The file needs one of these columns too: {columns}."))
NO_FIGURE = Reason("no_figure", _("Line {line} gives no figure."))

_ALSO = {
    "product": ["code", "product code", "symbol", "mã hàng hóa", "mã", "mã sản phẩm"],
    "amount": ["initial margin", "margin", "ký quỹ", "ký quỹ ban đầu", "mức ký quỹ ban đầu", "mức ký quỹ"],
    "total": ["fee vnd", "trading fee", "phí giao dịch"],
    "currency": ["loại tiền", "ngoại tệ", "đồng tiền"],
    "conversion": ["rate", "exchange rate", "tỷ giá"],
    "size": ["initial limit", "biên độ", "biên độ giá", "giới hạn giá ban đầu"],
    "second": ["giới hạn giá mở rộng"],
}
_YES_OR_NO = {
    "yes": True,
    "true": True,
    "co": True,
    "1": True,
    "no": False,
    "false": False,
    "khong": False,
    "0": False,
}


def read_rows(table: str, data: bytes) -> dict[str, dict[str, Any]]:
    """For `decisions.draft`. An empty cell, or a column left out, keeps its present value."""
    model = BY_TABLE[table]
    fields = {field.name: field for field in model.own_fields()}
    columns = {
        name: [name, *_in_each_language(field.verbose_name), *_ALSO.get(name, ())]
        for name, field in fields.items()
    }
    sheet = sheets.read(data, columns=columns, required=model.SUBJECT or [next(iter(fields))])
    figures = [name for name in fields if name not in model.SUBJECT]
    if sheet.columns.isdisjoint(figures):
        raise NO_FIGURES(columns=", ".join(str(fields[name].verbose_name) for name in figures))
    found = {}
    for row in sheet.rows:
        values = {name: _value(row, field) for name, field in fields.items() if row.text(name)}
        if values and values.keys().isdisjoint(figures):
            raise NO_FIGURE(line=row.line)
        if values:
            found[_("Line %(line)d") % {"line": row.line}] = values
    return found


def rows_in_force(model: type[Dated], day: date) -> Iterator[list[object]]:
    fields, rows = model.own_fields(), model._default_manager.filter(effective_from__lte=day)
    yield [capfirst(field.verbose_name) for field in fields]
    latest = {
        tuple(getattr(row, name) for name in model.SUBJECT): row
        for row in rows.order_by("effective_from", "pk")
    }
    for row in latest.values():
        yield [getattr(row, field.name) for field in fields]


def _value(row: sheets.Row, field: "models.Field[Any, Any]") -> object:
    text = row.text(field.name)
    match field:
        case models.DecimalField():
            return row.number(field.name)
        case models.IntegerField():
            return row.dong(field.name)
        case models.DateField():
            return row.day(field.name)
        case _ if field.choices or isinstance(field, models.BooleanField):
            words = {
                sheets.fold(w): key
                for key, label in field.flatchoices
                for w in (key, *_in_each_language(label))
            }
            if (value := (words or _YES_OR_NO).get(sheets.fold(text))) is None:
                raise row.refusal(NOT_A_CHOICE, field.name)
            return value
    # The decisions name an LME metal by both its codes: "LALZ / AHD".
    return text if field.name in ("sessions", "group") else text.partition("/")[0].strip().upper()


def _in_each_language(text: object) -> Iterator[str]:
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            spelt = str(text)
        yield spelt
