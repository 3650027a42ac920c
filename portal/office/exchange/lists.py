"""The list of every symbol that has been entered."""

from django.contrib import admin
from django.utils.translation import gettext_lazy as _

from portal.office.ui import columns
from portal.office.ui.lists import Records
from portal.office.ui.tables import fields
from trading.exchange.models import ProductSymbol


@admin.register(ProductSymbol)
class SymbolChanges(Records):
    list_display = [
        columns.own_page(_("product"), lambda row: row.product, sort="product"),
        *fields(ProductSymbol, "dialect", "symbol", "price_factor", "by", "time"),
    ]
    list_select_related = ["by"]
