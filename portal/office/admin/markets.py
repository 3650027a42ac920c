"""The dated figures that the rules rest on, and settlement prices."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from portal.office import cells
from portal.office.admin.base import Records
from portal.office.admin.filters import period_filter
from portal.office.tables import Column, fields
from trading.markets.models import BY_TABLE, SettlementPrice

_SOURCE = Column(_("source"), lambda row: cells.prose(row.source))

for model in BY_TABLE.values():
    own = [field.name for field in model._meta.fields if field.name not in ("id", "effective_from", "source")]
    subject = [name for name in own if name in ("product", "currency")]
    figures = [name for name in own if name not in subject]
    admin.site.register(
        model,
        Records,
        list_display=[*fields(model, *subject, "effective_from", *figures), _SOURCE],
        list_filter=subject,
        search_fields=subject,
        ordering=[*subject, "-effective_from", "-id"],
    )


@admin.register(SettlementPrice)
class SettlementPrices(Records):
    list_display = fields(SettlementPrice, "contract", "price", "trade_date")
    list_filter = [period_filter("trade_date")]
    search_fields = ["contract"]
    ordering = ["-trade_date", "contract"]
