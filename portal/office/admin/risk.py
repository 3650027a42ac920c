"""Margin calls, forced closes, deficits, quote orders and deliveries."""

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from portal.office import cells, columns
from portal.office.admin.base import BY_ACCOUNT, Records
from portal.office.admin.filters import done_filter, period_filter
from portal.office.tables import Column, Panel, Table, fields
from trading.risk.models import (
    Deficit,
    DeliveryRegistration,
    ForcedClose,
    GoodsDelivery,
    MarginCall,
    QuoteOrder,
)


class OfAccounts(Records):
    list_select_related = ["account__customer"]
    search_fields = BY_ACCOUNT


@admin.register(MarginCall)
class MarginCalls(OfAccounts):
    list_display = [columns.ACCOUNT, *columns.MARGIN_CALL, columns.CALL_ACTS]
    list_filter = ["status", "level", period_filter("trade_date")]


@admin.register(ForcedClose)
class ForcedCloses(OfAccounts):
    list_display = [columns.ACCOUNT, *columns.FORCED_CLOSE]
    details = fields(ForcedClose, "keep_lots", "reason", "by", "ended_at")
    list_filter = [done_filter(_("status"), "ended_at", yes=_("Finished"), no=_("Not finished")), "ground"]

    def panels(self, request: HttpRequest, row: ForcedClose) -> list[Panel]:
        return [Table(_("Orders"), columns.ORDER, list(row.orders.order_by("id")))]


@admin.register(Deficit)
class Deficits(OfAccounts):
    list_display = [columns.ACCOUNT, *fields(Deficit, "amount", "time", "paid_at")]
    list_filter = [done_filter(_("status"), "paid_at", yes=_("Paid"), no=_("Unpaid"))]


@admin.register(QuoteOrder)
class QuoteOrders(OfAccounts):
    list_display = [columns.ACCOUNT, *fields(QuoteOrder, "order"), *columns.QUOTE_ORDER]
    list_select_related = ["account__customer", "order", "forced_close"]
    list_filter = ["status"]


@admin.register(DeliveryRegistration)
class DeliveryRegistrations(OfAccounts):
    list_display = [columns.ACCOUNT, *fields(DeliveryRegistration, "contract", "quantity", "time", "by")]
    list_select_related = ["account__customer", "by"]


@admin.register(GoodsDelivery)
class GoodsDeliveries(OfAccounts):
    list_display = [
        columns.ACCOUNT,
        Column(_("fill"), lambda row: cells.trade(row.fill)),
        *fields(GoodsDelivery, "amount", "reference"),
    ]
    list_select_related = ["account__customer", "fill"]
