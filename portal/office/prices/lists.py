"""The list of held prices."""

from django.contrib import admin

from portal.office.prices.columns import DECISIONS, HELD_PRICE
from portal.office.ui.filters import period_filter
from portal.office.ui.lists import Records
from portal.office.ui.tables import fields
from trading.markets.models import HeldPrice


@admin.register(HeldPrice)
class HeldPrices(Records):
    list_display = [*HELD_PRICE, *fields(HeldPrice, "status"), DECISIONS]
    details = fields(HeldPrice, "ended_at", "decided_by")
    list_filter = ["status", "kind", period_filter("time")]
    search_fields = ["contract"]
