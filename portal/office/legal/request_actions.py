"""Dealing with a request about personal data."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.core.validators import MinValueValidator
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.customers import identity
from accounts.onboarding.models import Application
from portal.office.approvals.actions import Proposing
from portal.office.legal.columns import REQUEST, REQUEST_DETAILS
from portal.office.ui import cells
from portal.office.ui.actions import Action
from portal.office.ui.forms import AccountField, AnswerForm, DayField
from portal.office.ui.tables import Column, Facts, Panel
from trading.privacy import erasure, services
from trading.privacy.models import DataRequest

Kind, Status = DataRequest.Kind, DataRequest.Status

_ADVICE = {
    Kind.ACCESS: _("Download the customer's file from the account's page, and hand it over safely."),
    Kind.CORRECTION: _("Change the details on the account's page first."),
    Kind.WITHDRAWAL: _(
        "Stop whatever rests on the consent first. If the account cannot run without it, restrict the "
        "account, and close it once it is empty."
    ),
    Kind.ERASURE: _("To carry it out, go back and choose Erase. Refuse it only with a reason in law."),
}


class ReceivedForm(forms.Form):
    kind = forms.ChoiceField(label=_("Request"), choices=Kind.choices)
    received_on = DayField(
        label=_("Received on"), initial=services.today, validators=[MinValueValidator(date(2000, 1, 1))]
    )
    account = AccountField(label=_("Account number"), max_length=11, required=False)
    application = forms.CharField(
        label=_("Or an applicant's identity number"),
        max_length=40,
        required=False,
        help_text=_("The request is linked to their newest application that is not yet erased."),
    )
    contact = forms.CharField(label=_("Who asked, and how to reach them"), max_length=200, required=False)
    text = forms.CharField(
        label=_("What is asked"), max_length=2000, required=False, widget=forms.Textarea({"rows": 3})
    )

    def clean_application(self) -> int | None:
        if not (typed := self.cleaned_data["application"]):
            return None
        if found := Application.objects.filter(id_number=identity.normalize(typed)).order_by("id").last():
            return found.id
        raise forms.ValidationError(_("No application has this identity number."))


class Receive(Action):
    needs = "privacy.change_datarequest"
    form_class = ReceivedForm
    title = button = _("Enter a request")
    explanation = _("For one that came by phone, mail or post. Make sure first of who is asking.")

    def back(self) -> str:
        return self.list_of(DataRequest)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        account, application_id = given.pop("account"), given.pop("application")
        asked = services.receive(
            account_id=account and account.id, application_id=application_id, by=self.staff, **given
        )
        return self.done(gettext("The request is in the queue."), self.page_of(asked))


class OnRequest(Action):
    needs = "privacy.change_datarequest"

    @cached_property
    def asked(self) -> DataRequest:
        return get_object_or_404(DataRequest, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        return [Facts("", [*REQUEST, *REQUEST_DETAILS], self.asked, omit_empty=True)]

    def back(self) -> str:
        return self.page_of(self.asked)


class Acknowledge(OnRequest):
    title = button = _("Acknowledge the request")
    explanation = _("A customer is told by notice when to expect our answer. Write to anybody else yourself.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.acknowledge(request_id=self.asked.id)
        return self.done(gettext("The request is acknowledged."))


class OutcomeForm(AnswerForm):
    status = forms.ChoiceField(
        label=_("Outcome"), choices=[(each.value, each.label) for each in (Status.DONE, Status.REFUSED)]
    )
    field_order = ["status"]


class Answer(OnRequest):
    form_class = OutcomeForm
    title = _("Answer the request")
    button = _("Send our answer")

    @property
    def explanation(self) -> object:  # type: ignore[override]
        if self.asked.account_id:
            return _ADVICE[Kind(self.asked.kind)]
        return _("This person is not a customer, so send them the answer yourself.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.answer(request_id=self.asked.id, by=self.staff, **given)
        return self.done(gettext("The answer is recorded."))


class Erase(OnRequest, Proposing):
    form_class = AnswerForm
    title = _("Erase personal data")
    explanation = _(
        "It cannot be undone, so a second person must approve. Say in the answer what is kept, and why."
    )
    button = _("Send for approval")
    style = "danger"

    def panels(self) -> list[Panel]:
        plan = [
            Column(_("Erased"), lambda row: cells.prose(row[0])),
            Column(_("Kept"), lambda row: cells.prose(row[1])),
        ]
        return [*super().panels(), Facts("", plan, erasure.plan(self.asked))]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.proposed(erasure.propose(request_id=self.asked.id, by=self.staff, **given))
