"""A proposal's rows as panels: its facts, its figures beside those they are compared with, and remarks."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal

from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.controls.comparisons import Row, Value
from accounts.core import wording
from portal.office.ui import cells
from portal.office.ui.tables import Column, Facts, Panel, Table


def _spell(value: Value, unit: str) -> object:
    if isinstance(value, Decimal | int):
        return f"{wording.number(value)} {unit}".strip()
    return wording.day(value) if isinstance(value, date) else _wrapped(value)


def _wrapped(text: str | None) -> object:
    return cells.prose(text) if text and len(text) > 30 else text


def _change(row: Row) -> object:
    percent = "" if row.change is None else f"{'+' if row.change > 0 else ''}{wording.number(row.change)}%"
    if row.is_large:
        return cells.badge(format_html("{} {}", _("Check this"), percent), "bad")
    return percent


def _fact(row: Row) -> Column:
    value = row.proposed if isinstance(row.proposed, str) else _spell(row.proposed, row.unit)
    return Column(row.label, lambda _subject: value)


_REMARK = [
    Column(_("item"), lambda row: cells.badge(row.label, "bad" if row.is_large else "")),
    Column(_("reason"), lambda row: _spell(row.proposed, row.unit)),
]
_FIGURE = [
    Column(_("figure"), lambda row: _wrapped(row.label)),
    Column(_("proposed"), lambda row: _spell(row.proposed, row.unit), numeric=True),
    Column(_("now"), lambda row: _spell(row.current, row.unit), numeric=True),
    Column(_("change"), _change, numeric=True),
    Column(_("compared with"), lambda row: cells.prose(row.source)),
]


def of_rows(rows: Sequence[Row]) -> list[Panel]:
    """Marked figures come first, so that none is missed in a long list."""
    figures = [row for row in rows if row.source or row.current is not None]
    others = [row for row in rows if not row.source and row.current is None]
    facts = [_fact(row) for row in others if not row.is_remark and not row.is_large]
    tables = [
        Table(_("Figures"), _FIGURE, sorted(figures, key=lambda row: not row.is_large)),
        Table(_("Remarks"), _REMARK, [row for row in others if row.is_remark or row.is_large]),
    ]
    return [*([Facts("", facts, None)] if facts else []), *(table for table in tables if table.rows)]
