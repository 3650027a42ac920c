"""Proposing fee plans and monthly charges, and who is on them."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from portal.office.approvals.actions import ProposingFigures
from portal.office.earning import columns
from portal.office.earning.fields import AccountsField, MonthField, PercentField, SinceField, reason
from portal.office.ui.forms import ProductField
from portal.office.ui.number_fields import AmountField
from portal.office.ui.tables import Panel
from trading.fees import proposals
from trading.fees.models import FeePlan, MonthlyCharge

MOST_FEE = 10**9


class Prefilled(ProposingFigures):
    """The address may fill in the form, as the buttons on an account's page do."""

    def get_initial(self) -> dict[str, Any]:
        return dict(self.request.GET.items())


class RateForm(forms.Form):
    product = ProductField(everything=_("Every product"))
    fee = AmountField(label=_("Fee for a lot and side"), least=0, required=False)
    discount_percent = PercentField(
        label=_("Or a discount, in percent"), required=False, help_text=_("Off the standard fee of the day.")
    )
    since = SinceField()
    reason = reason()

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not self.errors and (given["fee"] is None) == (given["discount_percent"] is None):
            raise forms.ValidationError({"fee": _("Give either a fee or a discount.")})
        if (given.get("fee") or 0) > MOST_FEE:
            raise forms.ValidationError({"fee": _("This is too large for a fee.")})
        return given


class PlanForm(RateForm):
    name = forms.CharField(label=_("Name"), max_length=80, help_text=_("Customers see this name."))
    account_ids = AccountsField(required=False)

    field_order = ["name", "product", "fee", "discount_percent", "since", "account_ids"]


class AddPlan(Prefilled):
    needs = "fees.change_feeplan"
    form_class = PlanForm
    title = _("Add a fee plan")
    explanation = _("For one account or a group. Rates for more products can be added afterwards.")
    optional = ["account_ids"]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(proposals.draft_plan(**given, by=self.staff))

    def back(self) -> str:
        return self.list_of(FeePlan)


class SetRate(ProposingFigures):
    needs = "fees.change_feeplan"
    form_class = RateForm
    title = _("Set a rate")
    explanation = _(
        "A product's own rate stands over the rate for every product. Trades already made keep their fee."
    )

    @cached_property
    def plan(self) -> FeePlan:
        return get_object_or_404(FeePlan, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [columns.rates_of(self.plan, title=self.plan.name)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(proposals.draft_rate(plan_id=self.plan.id, **given, by=self.staff))

    def back(self) -> str:
        return self.page_of(self.plan)


class MembershipForm(forms.Form):
    plan = forms.ModelChoiceField(
        FeePlan.objects.order_by("name"), label=_("Fee plan"), required=False, empty_label=_("Standard fees")
    )
    account_ids = AccountsField()
    since = SinceField()
    reason = reason()


class PutOnPlan(Prefilled):
    needs = "fees.change_feeplan"
    form_class = MembershipForm
    title = _("Change accounts' fee plan")
    explanation = _("It replaces whatever was arranged for them from that date on. They are told.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        plan = given.pop("plan")
        return self.send(proposals.draft_membership(plan_id=plan and plan.id, **given, by=self.staff))

    def back(self) -> str:
        return self.list_of(FeePlan)


class AmountsForm(forms.Form):
    amount = AmountField(label=_("Amount for a month"))
    owed = AmountField(label=_("Of which owed to MXV"), least=0)

    def clean(self) -> dict[str, Any]:
        for name in ("amount", "owed"):
            if self.cleaned_data.get(name, 0) > MOST_FEE:
                self.add_error(name, _("This is too large for a fee."))
        return self.cleaned_data


class ChargeForm(AmountsForm):
    name = forms.CharField(label=_("Name"), max_length=80, help_text=_("Customers see this name."))

    field_order = ["name"]


class AddCharge(ProposingFigures):
    needs = "fees.change_monthlycharge"
    form_class = ChargeForm
    title = _("Add a monthly charge")
    explanation = _("Such as market data or a CQG login. Nobody pays it until they are subscribed.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(proposals.draft_charge(**given, by=self.staff))

    def back(self) -> str:
        return self.list_of(MonthlyCharge)


class OnCharge(Prefilled):
    needs = "fees.change_monthlycharge"

    @cached_property
    def charge(self) -> MonthlyCharge:
        return get_object_or_404(MonthlyCharge, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [columns.prices_of(self.charge, title=self.charge.name)]

    def back(self) -> str:
        return self.page_of(self.charge)


class PriceForm(AmountsForm):
    month = MonthField(from_next=True)


class SetPrice(OnCharge):
    form_class = PriceForm
    title = _("Change the amount")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(proposals.draft_price(charge_id=self.charge.id, **given, by=self.staff))


class EndingForm(forms.Form):
    account_ids = AccountsField()
    reason = reason()


class SubscriptionForm(EndingForm):
    since = SinceField()

    field_order = ["account_ids", "since"]


class Subscribe(OnCharge):
    form_class: type[forms.Form] = SubscriptionForm
    title = _("Subscribe accounts")
    explanation = _(
        "The first month is charged in full on that date, and each later one on its first trade date, "
        "even if the account cannot cover it."
    )

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        terms = {"since": None, **given}
        return self.send(proposals.draft_subscription(charge_id=self.charge.id, **terms, by=self.staff))


class Unsubscribe(Subscribe):
    form_class = EndingForm
    title = _("End subscriptions")
    explanation = _("No later month is charged, and this one is not given back.")
