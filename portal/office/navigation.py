"""The sidebar, and the buttons of the first page."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib import admin
from django.contrib.auth.models import Group
from django.db.models import Model
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import AuditEvent, Broker, Proposal
from accounts.customers.models import Account
from accounts.funding.models import Adjustment, BankLine, BankStatement, Deposit, PaymentList, Withdrawal
from accounts.ledger.models import Entry
from accounts.notices.models import Delivery, Notice
from accounts.onboarding.models import Application
from accounts.users.models import User
from portal.office import cells
from portal.office.pages import Link, offered
from trading.exchange.models import FixMessage
from trading.markets.models import BY_TABLE, Decision, LimitExpansion, Measure, SettlementPrice
from trading.orders.models import Break, Correction, Fill, Order, PositionLimit
from trading.positions.models import Position
from trading.risk.models import (
    Deficit,
    DeliveryRegistration,
    ForcedClose,
    GoodsDelivery,
    MarginCall,
    QuoteOrder,
)
from trading.settlement.models import DayClose, Reconciliation, Statement, Transfer


class Page(NamedTuple):
    """One that is not a model's list."""

    text: object
    url_name: str
    needs: str = ""


Entries = dict[type[Model] | Page, str]
"""Each with its icon."""

_OPEN: list[tuple[object, Entries]] = [
    (_("Customers"), {Account: "group", Application: "how_to_reg", Notice: "notifications"}),
    (
        _("Money"),
        {
            Proposal: "approval",
            Deposit: "savings",
            BankLine: "account_balance",
            BankStatement: "upload_file",
            Withdrawal: "payments",
            PaymentList: "checklist",
        },
    ),
    (_("Trading"), {Order: "list_alt", Fill: "swap_horiz", Position: "stacks"}),
    (
        _("Risk"),
        {
            Page(_("Risk board"), "risk_board", "risk.view_margincall"): "monitoring",
            MarginCall: "warning",
            ForcedClose: "gavel",
            Deficit: "money_off",
        },
    ),
]
_FOLDED: list[tuple[object, Entries]] = [
    (_("Expiry"), {QuoteOrder: "call", DeliveryRegistration: "assignment", GoodsDelivery: "local_shipping"}),
    (
        _("End of day"),
        {
            DayClose: "event_available",
            SettlementPrice: "sell",
            Statement: "receipt_long",
            Reconciliation: "rule",
        },
    ),
    (
        _("Books"),
        {
            Page(_("The member's books"), "books", "ledger.view_entry"): "balance",
            Entry: "menu_book",
            Adjustment: "exposure",
            Transfer: "sync_alt",
        },
    ),
    (
        _("Oversight"),
        {
            AuditEvent: "history",
            Break: "report",
            Correction: "undo",
            PositionLimit: "speed",
            Delivery: "outgoing_mail",
            FixMessage: "cable",
        },
    ),
    (
        _("Rulebook"),
        {
            Measure: "pan_tool",
            Decision: "history_edu",
            **dict.fromkeys([*BY_TABLE.values(), LimitExpansion], "table_rows"),
        },
    ),
    (
        _("Staff"),
        {
            Page(_("Sign-in and security"), "security"): "shield_lock",
            User: "badge",
            Group: "key",
            Broker: "handshake",
        },
    ),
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
    groups = [
        ("", [Link(_("Needs attention"), reverse("admin:index"), "inbox")]),
        *((title, offered(links(), request)) for title, links in added),
        *((title, _lists(icons, request)) for title, icons in _OPEN),
    ]
    folded = [(title, _lists(icons, request)) for title, icons in _FOLDED]
    return [_group(*each, folded=False) for each in groups] + [_group(*each, folded=True) for each in folded]


def _lists(entries: Entries, request: HttpRequest) -> list[Link]:
    links = []
    for entry, icon in entries.items():
        if isinstance(entry, Page):
            links += offered(
                [Link(entry.text, reverse(f"admin:{entry.url_name}"), icon, entry.needs)], request
            )
        elif admin.site.get_model_admin(entry).has_view_permission(request):
            links.append(Link(capfirst(entry._meta.verbose_name_plural), cells.list_of(entry), icon))
    return links


def _group(title: object, links: list[Link], *, folded: bool) -> dict[str, Any]:
    items = [{"title": link.text, "link": link.url, "icon": link.icon} for link in links]
    return {"title": title, "items": items, "collapsible": folded}
