"""Lists of margin calls, forced closes, deficits and position limits."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from portal.office.bank.columns import COVER
from portal.office.dealing.columns import ORDER
from portal.office.outreach import margin_call_page
from portal.office.risk.columns import CALL_ACTIONS, FORCED_CLOSE, MARGIN_CALL
from portal.office.ui import cells, columns
from portal.office.ui.filters import done_filter, period_filter
from portal.office.ui.lists import OfAccounts, Records
from portal.office.ui.pages import Link
from portal.office.ui.tables import Column, Panel, Table, fields
from trading.orders.models import PositionLimit
from trading.risk.models import Deficit, ForcedClose, MarginCall


@admin.register(MarginCall)
class MarginCalls(OfAccounts):
    list_display = [columns.ACCOUNT, *MARGIN_CALL, CALL_ACTIONS]
    list_filter = ["status", "level", period_filter("trade_date")]

    def record(self, request: HttpRequest, row: MarginCall) -> tuple[str, dict[str, Any]]:
        return "office/margin_call.html", margin_call_page.context(request, row)


@admin.register(ForcedClose)
class ForcedCloses(OfAccounts):
    list_display = [columns.ACCOUNT, *FORCED_CLOSE]
    details = fields(ForcedClose, "keep_lots", "reason", "by", "ended_at")
    list_filter = [done_filter(_("status"), "ended_at", yes=_("Finished"), no=_("Not finished")), "ground"]

    def panels(self, request: HttpRequest, row: ForcedClose) -> list[Panel]:
        return [Table(_("Orders"), ORDER, list(row.orders.order_by("id")))]


@admin.register(Deficit)
class Deficits(OfAccounts):
    list_display = [columns.ACCOUNT, *fields(Deficit, "amount", "time", "paid_at"), COVER]
    list_filter = [done_filter(_("status"), "paid_at", yes=_("Paid"), no=_("Unpaid"))]


@admin.register(PositionLimit)
class PositionLimits(Records):
    list_display = [
        *fields(PositionLimit, "scope", "account", "customer_kind"),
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
