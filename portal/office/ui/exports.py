"""A list as a spreadsheet, with the list's own columns."""

import html
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from functools import partial
from typing import Any

from babel.numbers import NumberFormatError, parse_decimal
from django.contrib import messages
from django.contrib.admin.options import IncorrectLookupParameters
from django.core.exceptions import BadRequest, PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _
from unfold.admin import ModelAdmin

from accounts.core import progress, wording
from accounts.core.sheets import writing
from portal.api.files import download
from portal.office.jobs import handover
from portal.office.ui import cells
from portal.office.ui.filters import with_period
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Exported

MOST_ROWS = 10_000
FEW_ROWS = 1_000
"""A longer download is made by the worker."""


class Exportable(ModelAdmin):  # type: ignore[misc]
    """`?export=rows` on a list gives what it holds, as searched, filtered and sorted."""

    def exported_columns(self, request: HttpRequest) -> Sequence[Column]:
        raise NotImplementedError

    def get_list_filter(self, request: HttpRequest) -> Any:
        return with_period(self.list_filter, self.model)

    def prepare(self, rows: Sequence[Any]) -> None:
        """Add to the rows, all at once, whatever their columns need."""

    def filtered(self, request: HttpRequest) -> QuerySet[Any]:
        if not self.has_view_permission(request):
            raise PermissionDenied
        asked = request.GET
        request.GET = query = asked.copy()  # type: ignore[assignment]
        del query["export"]
        try:
            rows: QuerySet[Any] = self.get_changelist_instance(request).queryset
        except IncorrectLookupParameters as error:
            raise BadRequest("The list has no such filter.") from error
        finally:
            request.GET = asked
        return rows

    def hand_over_if_long(self, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse | None:
        if handover.job_of(request) or not rows.order_by()[FEW_ROWS:].exists():
            return None
        return handover.hand_over(request, _("Download: %(list)s") % {"list": self.opts.verbose_name_plural})

    def export_rows(self, request: HttpRequest) -> HttpResponse:
        found = self.filtered(request)
        if found.order_by()[MOST_ROWS:].exists():
            told = _("A download holds %(most)s rows at most. Narrow the list with a filter or a search.")
            messages.error(request, told % {"most": wording.number(MOST_ROWS)})
            return HttpResponseRedirect(address(request, ""))
        if handed_over := self.hand_over_if_long(request, found):
            return handed_over
        rows = list(found[:MOST_ROWS])
        self.prepare(rows)
        name = self.opts.model_name
        return download(f"{name}.xlsx", writing.write({name: _lines(self.exported_columns(request), rows)}))


def address(request: HttpRequest, export: str) -> str:
    query = request.GET.copy()
    query.setlist("export", [export] if export else [])
    return f"{request.path}?{query.urlencode()}"


def link(request: HttpRequest) -> Link:
    text = _("XLSX, up to %(most)s rows") % {"most": wording.number(MOST_ROWS)}
    return Link(text, address(request, "rows"), "download")


def _lines(columns: Sequence[Column], rows: Sequence[Any]) -> Iterator[Sequence[object]]:
    parts: list[Exported] = []
    for column in columns:
        if column.short_description:  # Columns with no heading hold buttons.
            parts += column.exported or [(column.short_description, partial(_read_back, column))]
    yield [capfirst(label) for label, _read in parts]
    for row in progress.counted(rows):
        yield [read(row) for _label, read in parts]


def _read_back(column: Column, row: Any) -> object:
    """A cell's value for the spreadsheet, parsed from what the page shows.

    Only a numeric column gives numbers, so a bank account or a reference keeps its leading zeros.
    """
    value = column.read(row)
    if value is None or isinstance(value, int | Decimal):
        return value
    text = _plain(value) if isinstance(value, SafeString) else str(value)
    if column.__name__ == "number":
        with suppress(NumberFormatError):
            number = parse_decimal(text.strip("+%₫ "), wording.either(vi="vi", en="en"))
            return int(number) if number == int(number) else number
    return None if text in ("", cells.NOTHING) else text


def _plain(markup: str) -> str:
    """Strip the tags.

    A regular expression is enough: the markup is ours, and users' text in it is escaped.
    """
    lines = (re.sub("<[^>]*>", "", line) for line in markup.split("<small>"))
    return html.unescape(" · ".join(filter(None, lines)))
