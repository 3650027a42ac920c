"""Error trades, and position limits."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from portal.office import columns
from portal.office.acts.base import Act
from portal.office.forms import AccountField, DayField, LotsField, ProductField, today
from portal.office.tables import Facts, Panel
from trading.orders.entry import limits
from trading.orders.execution.corrections import take_over_error
from trading.orders.models import Correction, Fill, PositionLimit


class OnFill(Act):
    @cached_property
    def fill(self) -> Fill:
        return get_object_or_404(Fill.objects.select_related("account__customer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts(_("Fill"), [columns.ACCOUNT, *columns.FILL], self.fill)]

    def back(self) -> str:
        return self.list_of(Fill)


class ErrorTradeForm(forms.Form):
    to_account = forms.ModelChoiceField(
        Account.objects.filter(number__regex="^...P"),
        label=_("The member's own account"),
        empty_label=None,
        help_text=_("If there is none, open one first."),
    )
    reason = forms.CharField(label=_("What went wrong"), max_length=500, widget=forms.Textarea({"rows": 3}))


class TakeOverError(OnFill):
    needs = "orders.add_correction"
    form_class = ErrorTradeForm
    title = _("Take over an error trade")
    explanation = _(
        "The trade, its fee and its profit or loss leave the customer's account for the member's own. "
        "It cannot be undone, and must be reported to MXV."
    )
    button = _("Take over the trade")
    style = "danger"

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        member = given["to_account"]
        take_over_error(fill_id=self.fill.id, to_account_id=member.id, reason=given["reason"], by=self.staff)
        told = _("The trade is now on %(account)s.") % {"account": member}
        return self.done(told, self.list_of(Correction))


class LimitForm(forms.Form):
    scope = forms.ChoiceField(label=_("Applies to"), choices=PositionLimit.Scope.choices)
    account = AccountField(
        label=_("Account number"), required=False, help_text=_("For an exception. Empty for every account.")
    )
    product = ProductField(everything=_("All products together"))
    lots = LotsField(label=_("Lots"), least=0, required=False, help_text=_("Empty to lift the limit."))
    effective_from = DayField(label=_("In force from"), initial=today)
    effective_until = DayField(label=_("In force until"), required=False)
    reason = forms.CharField(label=_("Reason"), max_length=200)


class SetLimit(Act):
    needs = "orders.add_positionlimit"
    form_class = LimitForm
    title = _("Set a position limit")
    explanation = _("It is recorded as approved by you. Positions already past it can only be reduced.")
    button = _("Approve the limit")
    extra_context = {"wide": True}
    optional = ["account", "effective_until"]

    def get_initial(self) -> dict[str, Any]:
        return {"account": self.request.GET.get("account", "")}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        limits.set_limit(**given, approved_by=self.staff)
        return self.done(str(_("The limit is recorded.")))

    def back(self) -> str:
        return self.list_of(PositionLimit)
