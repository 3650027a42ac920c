"""Columns of held prices."""

from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from portal.office.ui import cells
from portal.office.ui.columns import own_page
from portal.office.ui.tables import Column, buttons, fields, to_the_second
from trading.markets.models import HeldPrice


def _kind(row: HeldPrice) -> str:
    day = f" · {wording.day(row.trade_date)}" if row.trade_date else ""
    return cells.prose(f"{row.get_kind_display()}{day}")


def _price(row: HeldPrice) -> str:
    return " – ".join(cells.number(each) for each in (row.price, row.band_high) if each is not None)


def _decisions(row: HeldPrice) -> str:
    offers = [
        row.can_be_accepted and cells.button(_("Accept"), reverse("admin:accept_price", args=[row.id])),
        row.can_be_dismissed and cells.button(_("Dismiss"), reverse("admin:dismiss_price", args=[row.id])),
    ]
    return format_html_join("", "{}", ((each,) for each in offers if each))


HELD_PRICE = [
    own_page(_("contract"), lambda row: row.contract, "contract"),
    Column(_("kind"), _kind),
    Column(_("the feed's price"), _price, numeric=True),
    *fields(HeldPrice, "price_in_use"),
    Column(_("reason"), lambda row: cells.prose(row.get_reason_display())),
    to_the_second(_("time"), "time"),
]
DECISIONS = buttons("markets.change_heldprice", _decisions)
