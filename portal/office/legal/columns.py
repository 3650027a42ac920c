"""Columns of agreements, acceptances, requests about personal data, and brokerage members' contracts."""

from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from accounts.agreements import selectors
from accounts.agreements.models import Acceptance, Agreement
from accounts.controls.models import Broker
from accounts.core import wording
from portal.office.ui import cells
from portal.office.ui.columns import own_page
from portal.office.ui.tables import Column, buttons, fields, to_the_second
from trading.privacy.models import DataRequest
from trading.privacy.services import today


def _standing(agreement: Agreement) -> str:
    if agreement.version is None:
        return cells.badge(_("Draft"), "warn")
    is_in_force = selectors.in_force().filter(id=agreement.id).exists()
    return cells.badge(_("In force"), "good") if is_in_force else cells.badge(_("Replaced"), "")


AGREEMENT = [own_page(_("kind")), Column(_("status"), _standing), *fields(Agreement, "published_at", "by")]

ACCEPTANCE = [
    own_page(_("contract or privacy notice")),
    *fields(Acceptance, "name", "method"),
    to_the_second(_("time"), "time"),
    buttons("", lambda row: cells.button("PDF", reverse("admin:acceptance_file", args=[row.id]))),
]
PROOF = [
    *fields(
        Acceptance, "id_number", "language", "device", "address", "signed_on", "reference", "recorded_by"
    ),
    Column(_("SHA-256 of the text"), lambda row: cells.prose(row.digest)),
]


def _requester(request: DataRequest) -> object:
    if request.account:
        return cells.account(request.account)
    return cells.link(request.application) if request.application else cells.prose(request.contact)


def _deadline(request: DataRequest) -> str | None:
    if (day := request.next_deadline) is None:
        return None
    if day < today():
        return cells.badge(_("Overdue since %(day)s") % {"day": wording.day(day)}, "bad")
    return cells.badge(wording.day(day), "warn" if day == today() else "")


def _steps(request: DataRequest) -> str:
    offers = [
        (_("Acknowledge"), "acknowledge_request", request.status == DataRequest.Status.RECEIVED),
        (_("Erase"), "erase_data", request.needs_erasing),
        (_("Answer"), "answer_request", True),
    ]
    shown = [
        (cells.button(text, reverse(f"admin:{name}", args=[request.id])),)
        for text, name, applies in offers
        if applies and not request.closed_at
    ]
    return format_html_join("", "{}", shown)


REQUEST = [
    own_page(_("kind"), lambda row: f"{row} {row.get_kind_display()}", "kind"),
    Column(_("who asked"), _requester),
    *fields(DataRequest, "received_on", "status"),
    Column(_("next deadline"), _deadline),
]
REQUEST_ACTIONS = buttons("privacy.change_datarequest", _steps)
REQUEST_DETAILS = [
    *fields(DataRequest, "text", "contact", "entered_by", "acknowledge_by", "acknowledged_at", "due"),
    *fields(DataRequest, "answer", "closed_at", "closed_by"),
]

BROKER_CONTRACT = [
    own_page(_("brokerage member")),
    Column(_("contract number"), lambda row: row.contract_number or cells.badge(_("Not recorded"), "warn")),
    *fields(Broker, "contract_until"),
]
