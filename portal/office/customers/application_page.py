"""Everything about one application."""

from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from accounts.onboarding.models import Application, Step
from portal.office.ui import cells
from portal.office.ui.pages import Link, offered
from portal.office.ui.tables import Column, Facts, Table, buttons, fields

_TONES = {"submitted": "warn", "asked": "info", "approved": "good", "declined": "bad"}

STATUS = Column(
    _("status"), lambda row: cells.badge(row.get_status_display(), _TONES.get(row.status, "")), sort="status"
)
SUMMARY = [
    Column(_("name"), cells.link, sort="name"),
    Column(_("identity document"), lambda row: f"{row.get_id_kind_display()} {row.id_number}"),
    *fields(Application, "submitted_at"),
    STATUS,
]
WAITING = [*SUMMARY, buttons("", lambda row: cells.button(_("Review"), cells.page_of(row)))]

_DETAILS = [
    *SUMMARY[1:3],
    *fields(Application, "kind", "date_of_birth", "representative", "email", "phone", "address"),
    *fields(Application, "bank_name", "bank_account_number", "bank_holder", "language"),
    Column(_("introducer"), lambda row: getattr(row, "referral", None)),
    Column(
        _("risk disclosure accepted"),
        lambda row: _("Version %(version)s") % {"version": row.disclosure_version},
    ),
    *fields(Application, "account", "documents_kept_until", "documents_erased_at"),
]
_STEP = [
    *fields(Step, "kind", "text", "time", "by"),
    Column(_("e-mail"), lambda row: cells.badge(_("Not sent"), "warn") if row.mail_due_at else _("Sent")),
]


def context(request: HttpRequest, application: Application) -> dict[str, Any]:
    others = Application.objects.filter(id_number=application.id_number).exclude(id=application.id)
    existing = Account.objects.filter(customer__id_number=application.id_number).first()
    tables = [
        Table(_("History"), _STEP, list(application.steps.select_related("by"))),
        Table(_("Other applications with this identity number"), SUMMARY, list(others.order_by("id"))),
    ]
    return {
        "status": STATUS(application),
        "actions": offered(_actions(application), request),
        "existing": None if application.decided_at or not existing else cells.link(existing),
        "details": Facts("", _DETAILS, application, omit_empty=True),
        "documents": application.documents.defer("content").order_by("id"),
        "panels": [table for table in tables if table.rows],
    }


def _actions(application: Application) -> list[Link]:
    def action(text: object, name: str, icon: str, style: str = "") -> Link:
        url = reverse(f"admin:{name}_application", args=[application.id])
        return Link(text, url, icon, "onboarding.change_application", style)

    live = [action(_("Approve"), "approve", "check", "primary"), action(_("Ask for more"), "ask", "help")]
    return [
        *(live if application.status in Application.LIVE else []),
        *([] if application.decided_at else [action(_("Decline"), "decline", "block")]),
    ]
