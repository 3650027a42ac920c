"""Lists of agreements, acceptances and requests about personal data."""

from typing import Any

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.agreements import selectors
from accounts.agreements.models import Acceptance, Agreement
from portal.office.legal import columns
from portal.office.ui import cells
from portal.office.ui.columns import ACCOUNT
from portal.office.ui.filters import done_filter, period_filter
from portal.office.ui.lists import BY_ACCOUNT, Records
from portal.office.ui.pages import Link, offered
from portal.office.ui.tables import Column, Facts, Table, buttons, permitted
from trading.privacy.models import DataRequest

SHOWN = 50

_YET_TO_ACCEPT = [
    Column(_("account"), cells.account),
    Column(_("phone"), lambda row: row.customer.phone),
    buttons(
        "agreements.add_acceptance",
        lambda row: cells.button(_("Signed on paper"), reverse("admin:record_paper", args=[row.id])),
    ),
]


@admin.register(Agreement)
class Agreements(Records):
    list_display = columns.AGREEMENT
    list_select_related = ["by"]
    list_filter = ["kind", period_filter("published_at")]

    def links(self) -> list[Link]:
        needs = "agreements.add_agreement"
        return [
            Link(_("Write the contract"), reverse("admin:draft_contract"), "edit_note", needs, "primary"),
            Link(_("Write the privacy notice"), reverse("admin:draft_privacy"), "edit_note", needs),
            Link(_("Acceptances"), cells.list_of(Acceptance), "task_alt", "agreements.view_acceptance"),
        ]

    def record(self, request: HttpRequest, row: Agreement) -> tuple[str, dict[str, Any]]:
        needs, is_draft = "agreements.add_agreement", row.version is None
        actions = [
            Link(_("Publish"), reverse("admin:publish_agreement", args=[row.id]), "check", needs, "primary"),
            Link(_("Edit the draft"), reverse(f"admin:draft_{row.kind}"), "edit_note", needs),
        ]
        facts = [*columns.AGREEMENT, Column(_("acceptances"), lambda each: each.acceptance_set.count())]
        panels = []
        if selectors.in_force().filter(id=row.id).exists():
            waiting = selectors.yet_to_accept(agreement=row).select_related("customer").order_by("id")
            title = _("Yet to accept: %(count)d") % {"count": waiting.count()}
            panels.append(Table(title, permitted(_YET_TO_ACCEPT, request), list(waiting[:SHOWN])))
        return "office/agreement.html", {
            "actions": offered(actions, request) if is_draft else [],
            "facts": Facts("", facts, row, omit_empty=True),
            "texts": [
                (code, name, row.text(code))
                for code, name in settings.LANGUAGES
                if row.language_for(code) == code
            ],
            "panels": panels,
        }


@admin.register(Acceptance)
class Acceptances(Records):
    list_display = [ACCOUNT, *columns.ACCEPTANCE]
    details = columns.PROOF
    list_select_related = ["account__customer", "agreement"]
    list_filter = ["agreement", "method", period_filter("time")]
    search_fields = BY_ACCOUNT


@admin.register(DataRequest)
class DataRequests(Records):
    list_display = [*columns.REQUEST, columns.REQUEST_ACTIONS]
    details = columns.REQUEST_DETAILS
    list_select_related = ["account__customer", "application"]
    list_filter = [
        done_filter(_("answer"), "closed_at", yes=_("Answered"), no=_("Not yet answered")),
        "kind",
        period_filter("received_on"),
    ]
    search_fields = BY_ACCOUNT

    def links(self) -> list[Link]:
        return [
            Link(_("Enter a request"), reverse("admin:receive_request"), "add", "privacy.change_datarequest")
        ]
