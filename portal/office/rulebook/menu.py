"""This subject's sidebar items."""

from django.utils.translation import gettext_lazy as _

from portal.office.ui import navigation
from portal.office.ui.navigation import Item, Page
from trading.markets.models import BY_TABLE, Decision, LimitExpansion, Measure

SIDEBAR = [
    Item(navigation.RULEBOOK, 5, Page(_("Products"), "products", "markets.view_productspec"), "inventory_2"),
    Item(navigation.RULEBOOK, 10, Measure, "pan_tool"),
    Item(navigation.RULEBOOK, 20, Decision, "history_edu"),
    *(Item(navigation.RULEBOOK, 30, model, "table_rows") for model in BY_TABLE.values()),
    Item(navigation.RULEBOOK, 40, LimitExpansion, "table_rows"),
]
