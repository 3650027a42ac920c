"""Resolving a break, and taking over an error trade."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from portal.office.approvals.actions import ProposingFigures
from portal.office.dealing.columns import FILL
from portal.office.oversight.columns import BREAK_FACTS
from portal.office.ui import columns
from portal.office.ui.actions import Action
from portal.office.ui.tables import Facts, Panel
from trading.orders.breaks import resolve_break
from trading.orders.models import Break, Fill
from trading.treasury.member_approvals import draft_error_trade


class ResolutionForm(forms.Form):
    resolution = forms.CharField(
        label=_("What was found, and what was done"), max_length=2000, widget=forms.Textarea({"rows": 4})
    )


class Resolve(Action):
    needs = "orders.change_break"
    form_class = ResolutionForm
    title = _("Resolve a break")
    explanation = _("This records your note. It changes no order, position or balance.")
    button = _("Mark as resolved")

    @cached_property
    def found(self) -> Break:
        return get_object_or_404(Break, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts(_("Break"), BREAK_FACTS, self.found)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        resolve_break(break_id=self.found.id, by=self.staff, **given)
        self.found.refresh_from_db()
        if self.found.resolution == given["resolution"]:
            return self.done(str(_("The break is resolved.")))
        messages.warning(self.request, _("This break was already resolved, so your note was not kept."))
        return HttpResponseRedirect(self.page_of(self.found))

    def back(self) -> str:
        return self.list_of(Break)


class OnFill(Action):
    @cached_property
    def fill(self) -> Fill:
        return get_object_or_404(Fill.objects.select_related("account__customer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts(_("Fill"), [columns.ACCOUNT, *FILL], self.fill)]

    def back(self) -> str:
        return self.list_of(Fill)


class ErrorTradeForm(forms.Form):
    to_account = forms.ModelChoiceField(
        Account.objects.filter(number__regex="^...P"),
        label=_("The member's own account"),
        empty_label=None,
        help_text=_("If there is none, open one first."),
    )
    reason = forms.CharField(label=_("What went wrong"), max_length=200, widget=forms.Textarea({"rows": 3}))


class TakeOverError(OnFill, ProposingFigures):
    needs = "orders.add_correction"
    form_class = ErrorTradeForm
    title = _("Take over an error trade")
    explanation = _(
        "The trade, its fee and its profit or loss leave the customer's account for the member's own. "
        "It cannot be undone, and must be reported to MXV."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        terms = {"to_account_id": given["to_account"].id, "reason": given["reason"]}
        return self.send(draft_error_trade(fill_id=self.fill.id, **terms, by=self.staff))
