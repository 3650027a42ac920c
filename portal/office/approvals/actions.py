"""Sending a proposal for approval, and the second person's decision on it."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.models import Proposal
from portal.office.approvals import columns as proposal_columns
from portal.office.money.columns import PAYEE
from portal.office.ui import columns
from portal.office.ui.actions import Action
from portal.office.ui.tables import Facts, Panel, fields
from trading.risk.selectors import overview
from trading.treasury import approvals


class Proposing(Action):
    def proposed(self, proposal: Proposal, url: str = "") -> HttpResponse:
        told = {"proposal": proposal, "status": proposal.get_status_display()}
        if proposal.status != Proposal.Status.WAITING:
            return self.done(_("This was already sent as proposal %(proposal)s: %(status)s.") % told, url)
        return self.done(_("Proposal %(proposal)s waits for a second person to approve it.") % told, url)


class OnProposal(Action):
    needs = "controls.change_proposal"

    @cached_property
    def proposal(self) -> Proposal:
        return get_object_or_404(Proposal.objects.select_related("account__customer"), id=self.kwargs["id"])

    def is_permitted(self) -> bool:
        return super().is_permitted() and proposals.may_decide(self.staff, self.proposal)

    @property
    def is_own(self) -> bool:
        return self.proposal.proposed_by_id == self.staff.id

    def panels(self) -> list[Panel]:
        proposal = self.proposal
        shown = [*fields(Proposal, "amount", "status", "proposed_by", "time"), *proposal_columns.TERMS]
        panels: list[Panel] = [Facts(proposal.get_kind_display(), shown, proposal, omit_empty=True)]
        if proposal.account:
            panels += [
                Facts(_("On record"), PAYEE, proposal.account),
                Facts(_("The account now"), columns.FIGURES, overview(proposal.account.id).valuation),
            ]
        return panels

    def back(self) -> str:
        return reverse("admin:index")


class Approve(OnProposal):
    title = _("Approve a proposal")
    button = _("Approve")

    @property
    def explanation(self) -> object:  # type: ignore[override]
        if self.is_own:
            return proposals.SAME_PERSON().detail
        return _("Compare it with the evidence yourself. It is checked again, and takes effect at once.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        approvals.approve(proposal_id=self.proposal.id, by=self.staff)
        return self.done(_("Proposal %(proposal)s is approved and done.") % {"proposal": self.proposal})


class RejectionForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Only staff see it."))


class Reject(OnProposal):
    form_class = RejectionForm
    title = _("Reject a proposal")
    explanation = _("Nothing changes. A withdrawal stays held until it is paid or released.")
    style = "danger"

    @property
    def button(self) -> object:  # type: ignore[override]
        return _("Take it back") if self.is_own else _("Reject")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        proposals.reject(proposal_id=self.proposal.id, by=self.staff, **given)
        return self.done(_("Proposal %(proposal)s will not be done.") % {"proposal": self.proposal})
