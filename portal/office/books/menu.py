"""This subject's sidebar items."""

from django.utils.translation import gettext_lazy as _

from accounts.ledger.models import Entry
from portal.office.ui import navigation
from portal.office.ui.navigation import Item, Page
from trading.settlement.models import Transfer

SIDEBAR = [
    Item(navigation.BOOKS, 10, Page(_("The member's books"), "books", "ledger.view_entry"), "balance"),
    Item(navigation.BOOKS, 20, Entry, "menu_book"),
    Item(navigation.BOOKS, 40, Transfer, "sync_alt"),
]
