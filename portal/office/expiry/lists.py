"""Lists of quote orders, registrations for delivery, and deliveries."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from portal.office.expiry.columns import QUOTE_ORDER
from portal.office.ui import cells, columns
from portal.office.ui.lists import OfAccounts
from portal.office.ui.tables import Column, fields
from trading.risk.models import DeliveryRegistration, GoodsDelivery, QuoteOrder


@admin.register(QuoteOrder)
class QuoteOrders(OfAccounts):
    list_display = [columns.ACCOUNT, *fields(QuoteOrder, "order"), *QUOTE_ORDER]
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
