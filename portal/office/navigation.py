"""The sidebar, and the buttons of the first page."""

from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.contrib import admin
from django.contrib.auth.models import Group
from django.db.models import Model
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from accounts.funding.models import Deposit, Withdrawal
from accounts.ledger.models import Entry
from accounts.notices.models import Notice
from accounts.users.models import User
from portal.office import cells
from portal.office.pages import Link, offered
from trading.exchange.models import FixMessage
from trading.orders.models import Break, Correction, Fill, Order, PositionLimit
from trading.positions.models import Position
from trading.risk.models import MarginCall
from trading.settlement.models import DayClose, Statement

_LISTS: list[tuple[object, dict[type[Model], str]]] = [
    (_("Customers"), {Account: "group", MarginCall: "warning", Notice: "notifications"}),
    (_("Money"), {Deposit: "savings", Withdrawal: "payments", Entry: "menu_book"}),
    (_("Trading"), {Order: "list_alt", Fill: "swap_horiz", Position: "stacks"}),
    (_("Oversight"), {Break: "report", Correction: "undo", PositionLimit: "speed", FixMessage: "cable"}),
    (_("End of day"), {DayClose: "event_available", Statement: "receipt_long"}),
]

added: list[tuple[object, Callable[[], list[Link]]]] = []
"""Groups of links from apps above this one. The first link of each is also a button on the first page."""


def member_name(request: HttpRequest) -> str:
    return str(settings.MEMBER_NAME)


def everyday() -> list[Link]:
    return [
        Link(_("Open an account"), reverse("admin:open"), "person_add", "customers.add_account", "primary"),
        Link(_("Confirm a deposit"), reverse("admin:deposit"), "savings", "funding.add_deposit", "primary"),
        *(links()[0] for _title, links in added),
    ]


def sidebar(request: HttpRequest) -> list[dict[str, Any]]:
    markets = [model for model in admin.site._registry if model._meta.app_label == "markets"]
    groups = [
        ("", [Link(_("Needs attention"), reverse("admin:index"), "inbox")]),
        *((title, offered(links(), request)) for title, links in added),
        *((title, _lists(icons, request)) for title, icons in _LISTS),
    ]
    folded = [
        (_("Markets"), _lists(dict.fromkeys(markets, "table_rows"), request)),
        (_("Staff"), _lists({User: "badge", Group: "key"}, request)),
    ]
    return [_group(*each, folded=False) for each in groups] + [_group(*each, folded=True) for each in folded]


def _lists(icons: dict[type[Model], str], request: HttpRequest) -> list[Link]:
    return [
        Link(capfirst(model._meta.verbose_name_plural), cells.list_of(model), icon)
        for model, icon in icons.items()
        if admin.site.get_model_admin(model).has_view_permission(request)
    ]


def _group(title: object, links: list[Link], *, folded: bool) -> dict[str, Any]:
    items = [{"title": link.text, "link": link.url, "icon": link.icon} for link in links]
    return {"title": title, "items": items, "collapsible": folded}
