"""This subject's sidebar items."""

from django.utils.translation import gettext_lazy as _

from portal.office.ui import navigation
from portal.office.ui.navigation import Item, Page

SIDEBAR = [
    Item(
        navigation.OVERSIGHT, 70, Page(_("Product symbols"), "symbols", "exchange.view_productsymbol"), "sell"
    ),
]
