"""Proposing an introducer, its customers, and the payment of its commission."""

from dataclasses import fields
from decimal import Decimal
from functools import cached_property
from typing import Any, cast

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import Broker
from accounts.core.money import spell
from accounts.customers.forms import BankField
from accounts.introducers.models import Introducer
from accounts.introducers.selectors import share_in, taking_customers
from accounts.introducers.services import Details, Terms
from accounts.users.models import User
from portal.office.approvals.actions import ProposingFigures
from portal.office.earning import columns
from portal.office.earning.fee_actions import Prefilled
from portal.office.earning.fields import AccountsField, MonthField, PercentField, reason
from portal.office.ui.forms import today
from portal.office.ui.number_fields import AmountField
from portal.office.ui.tables import Facts, Panel
from trading.earning import proposals
from trading.earning.models import Commission

USUAL_TAX_PERCENT = Decimal(10)


class DetailsForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    login = forms.ModelChoiceField(
        User.objects.filter(is_staff=True, agent=None).order_by("username"),
        label=_("Login"),
        required=False,
        help_text=_("To see their own customers. An outsider's needs the role introducer."),
    )
    percent = PercentField(label=_("Share of net fees, in percent"))
    tax_percent = PercentField(
        label=_("Tax withheld, in percent"),
        required=False,
        help_text=_("If left empty: 10 for a person, and 0 for a brokerage member."),
    )
    tax_threshold = AmountField(
        label=_("Withheld from a commission of"),
        least=0,
        required=False,
        help_text=_("Nothing is withheld from a month's commission that is smaller."),
    )
    tax_code = forms.CharField(label=_("Tax code"), max_length=20, required=False)
    bank_name = BankField(required=False)
    bank_account_number = forms.CharField(label=_("Bank account number"), max_length=34, required=False)


class NewIntroducerForm(DetailsForm):
    kind = forms.ChoiceField(label=_("Kind"), choices=Introducer.Kind.choices)
    broker = forms.ModelChoiceField(
        Broker.objects.filter(introducer=None).order_by("code"),
        label=_("Brokerage member"),
        required=False,
        help_text=_("The accounts that it opens become its customers."),
    )

    field_order = ["kind", "name", "login", "broker"]

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if not self.errors and (given["kind"] == Introducer.Kind.BROKER) != bool(given["broker"]):
            raise forms.ValidationError({"broker": _("Choose one for a brokerage member, and only then.")})
        return given


class ChangeForm(DetailsForm):
    month = MonthField()
    is_active = forms.BooleanField(label=_("Takes new customers"), required=False)
    reason = reason()

    field_order = ["name", "login", "percent", "tax_percent", "tax_threshold", "month"]


def _details_and_terms(given: dict[str, Any], kind: str) -> dict[str, Any]:
    named = {each.name: given[each.name] for each in fields(Details) if each.name in given}
    usual_tax = Decimal(0) if kind == Introducer.Kind.BROKER else USUAL_TAX_PERCENT
    return {
        "details": Details(**named, login_id=given["login"] and given["login"].id),
        "terms": Terms(
            percent=given["percent"],
            tax_percent=usual_tax if given["tax_percent"] is None else given["tax_percent"],
            tax_threshold=given["tax_threshold"] or 0,
        ),
    }


class OnIntroducers(ProposingFigures):
    needs = "introducers.change_introducer"
    extra_context = {"wide": True}
    optional = [
        "login",
        "broker",
        "tax_percent",
        "tax_threshold",
        "tax_code",
        "bank_name",
        "bank_account_number",
    ]

    def back(self) -> str:
        return self.list_of(Introducer)


class AddIntroducer(OnIntroducers):
    form_class = NewIntroducerForm
    title = _("Add an introducer")
    explanation = _("Net fees are the trading fees that their customers pay, less MXV's part.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        who = {"kind": given["kind"], "broker_id": given["broker"] and given["broker"].id}
        return self.send(
            proposals.draft_introducer(**who, **_details_and_terms(given, given["kind"]), by=self.staff)
        )


class ChangeIntroducer(OnIntroducers):
    form_class = ChangeForm
    title = _("Change the introducer")
    explanation = _("The share and the tax change for whole months. All else changes at once.")

    @cached_property
    def introducer(self) -> Introducer:
        return get_object_or_404(Introducer, id=self.kwargs["id"])

    def get_initial(self) -> dict[str, Any]:
        share = share_in(introducer_id=self.introducer.id, month=today())
        terms = {each.name: spell(Decimal(getattr(share, each.name))) for each in fields(Terms)}
        return forms.model_to_dict(self.introducer) | terms

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        terms = _details_and_terms(given, self.introducer.kind) | {n: given[n] for n in ("month", "reason")}
        return self.send(proposals.draft_change(introducer_id=self.introducer.id, **terms, by=self.staff))

    def back(self) -> str:
        return self.page_of(self.introducer)


class IntroductionForm(forms.Form):
    introducer = forms.ModelChoiceField(
        Introducer.objects.none(),
        label=_("Introducer"),
        required=False,
        empty_label=_("No introducer"),
    )
    account_ids = AccountsField()
    reason = reason()

    def __init__(self, **given: Any) -> None:
        super().__init__(**given)
        cast(Any, self.fields["introducer"]).queryset = taking_customers().order_by("name")


class Introduce(Prefilled):
    needs = "introducers.change_introducer"
    form_class = IntroductionForm
    title = _("Change accounts' introducer")
    explanation = _("From today's trade date on. Earlier days' fees stay with the introducer of those days.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        chosen = given.pop("introducer")
        return self.send(
            proposals.draft_introduction(introducer_id=chosen and chosen.id, **given, by=self.staff)
        )

    def back(self) -> str:
        return self.list_of(Introducer)


class PaymentForm(forms.Form):
    bank_reference = forms.CharField(label=_("Bank reference"), max_length=64)


class PayCommission(ProposingFigures):
    needs = "earning.add_commissionpayment"
    form_class = PaymentForm
    title = _("Record the payment of a commission")
    explanation = _(
        "Pay it from the member's own bank account, never from the one that holds customers' money."
    )

    @cached_property
    def statement(self) -> Commission:
        return get_object_or_404(Commission.objects.select_related("introducer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [
            Facts(str(self.statement), columns.RECKONING, self.statement),
            Facts(_("On record"), columns.PAYEE, self.statement.introducer),
        ]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.send(proposals.draft_payment(commission_id=self.statement.id, **given, by=self.staff))

    def back(self) -> str:
        return self.page_of(self.statement)
