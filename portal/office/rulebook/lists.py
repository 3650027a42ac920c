"""The rulebook: dated figures, the decisions that added them, and MXV's measures."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core.sheets import writing
from portal.api.files import download
from portal.office.rulebook import decision_page
from portal.office.rulebook.columns import MEASURE
from portal.office.ui import cells, columns
from portal.office.ui.forms import today
from portal.office.ui.lists import Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, buttons, fields
from trading.markets import decision_files
from trading.markets.models import BY_TABLE, Decision, LimitExpansion, Measure

_SOURCE = Column(_("source"), lambda row: cells.prose(row.source))
_MOST_COLUMNS = 6


class Figures(Records):
    table: str
    export_label = _("Download those in force")

    def links(self) -> list[Link]:
        enter, upload = (
            reverse(f"admin:{name}", args=[self.table]) for name in ("enter_figure", "import_figures")
        )
        return [
            Link(_("Enter a decision"), enter, "add", "markets.add_decision", "primary"),
            Link(_("Import a spreadsheet"), upload, "upload", "markets.add_decision"),
        ]

    def export(self, request: HttpRequest, rows: QuerySet[Any]) -> HttpResponse:
        return download(
            f"{self.table}.xlsx",
            writing.write({self.table: decision_files.rows_in_force(self.model, today())}),
        )


for table, model in BY_TABLE.items():
    figures = [field.name for field in model.own_fields() if field.name not in model.SUBJECT]
    searched = [name for name in model.SUBJECT if name in ("product", "currency", "contract")]
    admin.site.register(
        model,
        Figures,
        table=table,
        list_display=[
            *fields(model, *model.SUBJECT),
            columns.own_day(_("in force from"), "effective_from"),
            *fields(model, *figures[:_MOST_COLUMNS]),
            _SOURCE,
        ],
        details=fields(model, *figures[_MOST_COLUMNS:]),
        search_fields=searched,
        ordering=[*searched, "-effective_from", "-id"],
    )


def _confirm(row: Decision) -> str:
    url = reverse("admin:confirm_decision", args=[row.id])
    return "" if row.confirmed_at else cells.button(_("See what changes"), url)


@admin.register(Decision)
class Decisions(Records):
    list_display = [
        columns.own_page(_("decision"), cells.prose),
        *decision_page.FACTS,
        buttons("markets.add_decision", _confirm),
    ]
    list_select_related = ["entered_by", "confirmed_by"]
    search_fields = ["reference"]

    def panels(self, request: HttpRequest, row: Decision) -> list[Panel]:
        return [decision_page.rows(row)]


@admin.register(Measure)
class Measures(Records):
    list_display = MEASURE
    list_select_related = ["by"]

    def links(self) -> list[Link]:
        return [
            Link(
                _("Halt, restrict or resume trading"),
                reverse("admin:impose"),
                "pan_tool",
                "markets.add_measure",
                "primary",
            )
        ]


@admin.register(LimitExpansion)
class LimitExpansions(Records):
    list_display = fields(LimitExpansion, "group", "effective_from", "expanded_day", "raises")
