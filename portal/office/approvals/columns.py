"""Columns of proposals."""

from collections.abc import Collection

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import Proposal
from portal.office.ui import cells, columns
from portal.office.ui.tables import Column, buttons, fields


def _decisions(proposal: Proposal) -> str:
    if proposal.status != Proposal.Status.WAITING:
        return ""
    approve, reject = (
        reverse(f"admin:{name}_proposal", args=[proposal.id]) for name in ("approve", "reject")
    )
    return format_html(
        "{}{}", cells.button(_("Approve"), approve, "primary"), cells.button(_("Reject"), reject)
    )


def decisions_of(kinds: Collection[str]) -> Column:
    """The buttons, on proposals of these kinds only."""
    return buttons(DECISIONS.needs, lambda row: _decisions(row) if row.kind in kinds else "")


DECISIONS = buttons("controls.change_proposal", _decisions)
SUMMARY = [
    columns.own_page(_("proposal"), lambda row: cells.two_lines(row, row.get_kind_display())),
    *fields(Proposal, "amount", "proposed_by", "time"),
]
TERMS = [
    *fields(Proposal, "bank_reference"),
    Column(
        _("said to be a separate transfer"),
        lambda row: cells.badge(_("Yes"), "warn") if row.separate else None,
    ),
    Column(_("bank line"), lambda row: row.line and cells.link(row.line)),
    Column(_("memo"), lambda row: row.line and cells.prose(row.line.memo)),
    Column(_("withdrawal"), lambda row: row.withdrawal and cells.link(row.withdrawal)),
    *fields(Proposal, "against", "bank_name", "bank_account_number", "reason"),
    *fields(Proposal, "decided_at", "decided_by", "objection"),
]
