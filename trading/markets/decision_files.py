"""A decision's rows from a spreadsheet, and the figures in force as a spreadsheet to start from."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.controls.tally import Tally
from accounts.core import clock, sheets
from accounts.core.days import book_date
from accounts.core.refusals import Reason
from accounts.core.sheets.sheet import OTHER_UNIT
from trading.markets import decisions
from trading.markets.models import BY_TABLE, Dated
from trading.markets.selectors import rulebook

Values = dict[str, Any]
Rows = dict[str, Values]
"""By where each stands in the file."""

NOT_A_CHOICE = Reason(
    "not_a_choice", _("Line {line}, column “{column}”: “{value}” is not one of the known words.")
)
NO_FIGURES = Reason("no_figures", _("The file needs one of these columns too: {columns}."))
NO_FIGURE = Reason("no_figure", _("Line {line} gives no figure."))

_ALSO = {
    "product": [
        "code",
        "product code",
        "symbol",
        "mã hàng hóa",
        "mã",
        "mã sản phẩm",
        "mã HH",
        "mã giao dịch",
    ],
    "amount": [
        "initial margin",
        "margin",
        "ký quỹ",
        "ký quỹ ban đầu",
        "mức ký quỹ ban đầu",
        "mức ký quỹ",
        "KQBĐ",
    ],
    "total": ["fee vnd", "trading fee", "phí giao dịch"],
    "currency": ["loại tiền", "ngoại tệ", "đồng tiền", "mã ngoại tệ", "tiền tệ", "currency code"],
    "conversion": ["rate", "exchange rate", "tỷ giá", "tỉ giá"],
    "size": ["initial limit", "biên độ", "biên độ giá", "giới hạn giá ban đầu"],
    "second": ["giới hạn giá mở rộng"],
}
_CURRENCIES = ("USD", "JPY", "MYR", "VND", "VNĐ")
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


def read(table: str, data: bytes, day: date, *, decimal_mark: str = "") -> tuple[Rows, Tally]:
    """For `decisions.draft`. An empty cell, or a column left out, keeps its present value.

    A row that a decision from `day` could not take is left out, and so are rows that contradict each other.
    """
    model = BY_TABLE[table]
    sheet, tally = _sheet(model, data), Tally()
    sheet.chosen_mark, offers = decimal_mark, defaultdict[object, list[tuple[sheets.Row, Values]]](list)
    for row in tally.data_rows(sheet, model.SUBJECT):
        with tally.trying(row):
            values = _values(model, row, day)
            decisions.checked_row(model, values, day, _where(row))
            offers[tuple(values[name] for name in model.SUBJECT)].append((row, values))
    found = {_where(row): values for row, values in tally.without_repeats(offers.values())}
    return found, tally


def read_rows(table: str, data: bytes) -> Rows:
    """The same for today, but the first faulty row refuses the file."""
    found, tally = read(table, data, book_date(clock.now()))
    if tally.faults:
        raise tally.faults[0]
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


def _sheet(model: type[Dated], data: bytes) -> sheets.Sheet:
    fields = {field.name: field for field in model.own_fields()}
    columns = {
        name: [name, *_in_each_language(field.verbose_name), *_ALSO.get(name, ())]
        for name, field in fields.items()
    }
    if "amount" in fields:
        columns["unit"] = ["unit", "currency", "đơn vị", "đơn vị tính", "đơn vị tiền tệ", "ĐVT", "loại tiền"]
    required = model.SUBJECT or [next(iter(fields))]
    sheet = sheets.read(data, columns=columns, required=required, keep_overflows=True)
    figures = [name for name in fields if name not in model.SUBJECT]
    if sheet.columns.isdisjoint(figures):
        raise NO_FIGURES(columns=", ".join(str(fields[name].verbose_name) for name in figures))
    return sheet


def _where(row: sheets.Row) -> str:
    return _("Line %(line)d") % {"line": row.line}


def _values(model: type[Dated], row: sheets.Row, day: date) -> Values:
    given = [field for field in model.own_fields() if row.text(field.name)]
    if all(field.name in model.SUBJECT for field in given):
        raise NO_FIGURE(line=row.line)
    values = {field.name: _value(row, field) for field in given if not isinstance(field, models.DecimalField)}
    known = decisions.in_force(model, values, day)
    for name in (field.name for field in given if isinstance(field, models.DecimalField)):
        unit = _unit(name, values, known)
        if unit and (stated := row.text("unit")[:3].upper()) in _CURRENCIES and stated != unit:
            raise row.refusal(OTHER_UNIT, "unit", unit=unit)
        values[name] = row.number(name, near=getattr(known, name, None), unit=unit)
    return values


def _unit(name: str, values: Values, known: Dated | None) -> str:
    """What a cell may name beside its number."""
    if name == "amount":
        product = rulebook().products.get(values.get("product", ""))
        return product.currency if product else ""
    kind = values.get("kind", getattr(known, "kind", ""))
    return "%" if name.endswith("percent") or kind not in ("", "amount", "expanding") else ""


def _value(row: sheets.Row, field: "models.Field[Any, Any]") -> object:
    text = row.text(field.name)
    match field:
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
