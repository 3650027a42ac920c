"""Sending a proposal for approval, and the second person's decision on it."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import member_profile, proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.core.refusals import Reason
from portal.office.approvals import columns as proposal_columns
from portal.office.approvals import panels
from portal.office.money.columns import PAYEE, instruction, recent_changes
from portal.office.rulebook import decision_page
from portal.office.staff.member_preview import Preview
from portal.office.ui import columns
from portal.office.ui.actions import Action
from portal.office.ui.tables import Facts, Panel, fields
from trading.catalogue import confirming
from trading.risk.decision_proposals import decision_of
from trading.risk.selectors import overview
from trading.settlement.customer_import import proposing as customer_import

NOT_CHECKED = Reason(
    "not_checked", _("Something here is marked. Correct it, or tick the box to say that you have checked it.")
)


class Proposing(Action):
    def proposed(self, proposal: Proposal, url: str = "") -> HttpResponse:
        told = {"proposal": proposal, "status": proposal.get_status_display()}
        if proposal.status != Proposal.Status.WAITING:
            return self.done(_("This was already sent as proposal %(proposal)s: %(status)s.") % told, url)
        return self.done(_("Proposal %(proposal)s waits for a second person to approve it.") % told, url)


class ShowingRows(Action):
    """A page with a proposal's rows. If any is marked, staff must say that they have checked it."""

    template_name = "office/figures_action.html"
    rows: Sequence[Row] = ()
    asks_for_check = True
    panels_above_rows = 1

    @property
    def marks(self) -> str:
        """Stands for what is marked, so that a tick given to one figure does not pass another."""
        marked = [(row.label, row.proposed) for row in self.rows if row.is_large]
        return proposals.digest(*marked) if marked and self.asks_for_check else ""

    def require_checked(self, rows: Iterable[Row]) -> None:
        self.rows = list(rows)
        if self.marks and self.request.POST.get("checked") != self.marks:
            raise NOT_CHECKED()

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        own, split = context["panels"], self.panels_above_rows
        shown = [*own[:split], *panels.of_rows(self.rows), *own[split:]]
        return context | {"panels": shown, "marks": self.marks}


class ProposingFigures(Proposing, ShowingRows):
    button: object = _("Send for approval")

    def send(self, draft: Proposal) -> HttpResponse:
        """A marked figure is questioned first. The proposer ends on the page that the approver will see."""
        self.require_checked(proposals.rows(draft))
        proposal = proposals.propose(draft)
        return self.proposed(proposal, self.page_of(proposal))


class OnProposal(ShowingRows):
    needs = "controls.change_proposal"

    @cached_property
    def proposal(self) -> Proposal:
        return get_object_or_404(Proposal.objects.select_related("account__customer"), id=self.kwargs["id"])

    def is_permitted(self) -> bool:
        return super().is_permitted() and proposals.may_decide(self.staff, self.proposal)

    @property
    def is_own(self) -> bool:
        return self.proposal.proposed_by_id == self.staff.id

    def panels(self) -> list[Any]:
        proposal = self.proposal
        shown = [*fields(Proposal, "amount", "status", "proposed_by", "time"), *proposal_columns.TERMS]
        found: list[Panel | Preview] = [Facts(proposal.get_kind_display(), shown, proposal, omit_empty=True)]
        if proposal.account:
            found += [
                Facts(_("On record"), PAYEE, proposal.account),
                Facts(_("The account now"), columns.FIGURES, overview(proposal.account.id).valuation),
            ]
        if proposal.withdrawal:
            found[1:1] = [*instruction(proposal.withdrawal), *recent_changes(proposal.withdrawal.account_id)]
        if proposal.kind == Proposal.Kind.DECISION and proposal.status == Proposal.Status.WAITING:
            found.append(decision_page.calls(decision_of(proposal), self.request))
        is_waiting = proposal.status == Proposal.Status.WAITING
        if proposal.kind == Proposal.Kind.FIGURES and is_waiting and confirming.raises_margin(proposal):
            found.append(decision_page.calls(confirming.decision(proposal, "margins"), self.request))
        if proposal.kind == Proposal.Kind.MEMBER_PROFILE:
            found.append(Preview(_("As customers would see it"), member_profile.proposed(proposal)))
        return found

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.rows = proposals.rows(self.proposal)
        return super().get_context_data(**kwargs)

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

    @property
    def job_title(self) -> str:
        return f"{self.title}: {self.proposal.get_kind_display()} {self.proposal}"

    def is_long(self) -> bool:
        is_move = self.proposal.kind == Proposal.Kind.CUSTOMER_IMPORT
        return is_move and self.request.method == "POST" and customer_import.is_long(self.proposal)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        if not self.is_own and self.proposal.status == Proposal.Status.WAITING:
            self.require_checked(proposals.rows(self.proposal))
        proposals.approve(proposal_id=self.proposal.id, by=self.staff)
        return self.done(_("Proposal %(proposal)s is approved and done.") % {"proposal": self.proposal})


class RejectionForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Only staff see it."))


class Reject(OnProposal):
    form_class = RejectionForm
    title = _("Reject a proposal")
    explanation = _("Nothing changes. A withdrawal stays held until it is paid or released.")
    style = "danger"
    asks_for_check = False

    @property
    def button(self) -> object:  # type: ignore[override]
        return _("Take it back") if self.is_own else _("Reject")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        proposals.reject(proposal_id=self.proposal.id, by=self.staff, **given)
        return self.done(_("Proposal %(proposal)s will not be done.") % {"proposal": self.proposal})
