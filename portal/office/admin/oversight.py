"""What watches over trading: breaks, undone trades, position limits and the link's log."""

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core.sheets import writing
from portal.api.files import download
from portal.office import cells, columns
from portal.office.admin.base import Records
from portal.office.admin.filters import done_filter, period_filter
from portal.office.pages import Link
from portal.office.tables import Column, account_column, fields
from trading.exchange.models import FixMessage
from trading.orders.execution.corrections_export import correction_rows
from trading.orders.models import Break, Correction, PositionLimit


@admin.register(Break)
class Breaks(Records):
    list_display = columns.BREAK
    details = fields(Break, "evidence", "resolved_by", "resolution")
    list_select_related = ["order"]
    list_filter = [done_filter(_("status"), "resolved_by", yes=_("Resolved"), no=_("Unresolved")), "kind"]


@admin.register(Correction)
class Corrections(Records):
    list_display = [
        columns.own_page(_("kind"), sort="kind"),
        account_column(_("account"), lambda row: row.order.account),
        Column(_("fill"), lambda row: row.fill and cells.trade(row.fill)),
        *fields(Correction, "quantity", "price", "moved_to", "time"),
    ]
    details = fields(Correction, "order", "refers_to", "reason", "by")
    list_select_related = ["order__account__customer", "fill__account", "moved_to__customer", "by"]
    list_filter = ["kind", period_filter("time")]
    search_fields = ["order__account__number", "fill__contract"]
    export_label = _("Report for MXV")

    def export(self, request: HttpRequest, rows: QuerySet[Correction]) -> HttpResponse:
        sheets = {str(self.export_label): correction_rows(rows.order_by("id"))}
        return download("trade-corrections.xlsx", writing.write(sheets))


@admin.register(PositionLimit)
class PositionLimits(Records):
    list_display = [
        *fields(PositionLimit, "scope", "account"),
        Column(_("product"), lambda row: row.product or _("All products together")),
        Column(_("lots"), lambda row: _("No limit") if row.lots is None else row.lots, numeric=True),
        *fields(PositionLimit, "effective_from", "effective_until", "approved_by"),
        Column(_("reason"), lambda row: cells.prose(row.reason)),
    ]
    list_select_related = ["account__customer", "approved_by"]
    list_filter = ["scope"]
    search_fields = ["account__number", "product"]

    def links(self) -> list[Link]:
        url = reverse("admin:set_limit")
        return [Link(_("Set a position limit"), url, "add", "orders.add_positionlimit", "primary")]


@admin.register(FixMessage)
class FixMessages(Records):
    list_display = columns.FIX_MESSAGE
    list_filter = ["incoming"]
    search_fields = ["ref__exact"]
    search_help_text = _("A request's reference (ClOrdID)")
