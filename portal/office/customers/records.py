"""Changing a customer's details, writing a note on the account, and downloading its file."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import contacts
from accounts.customers import details, services
from accounts.customers.models import Account
from accounts.profiles import account_file
from portal.api.files import download
from portal.office.approvals.actions import Proposing
from portal.office.customers.actions import ApplicationForm
from portal.office.ui.actions import OnAccount
from portal.office.ui.exports import FEW_ROWS
from portal.office.ui.forms import DayField
from portal.office.ui.pages import Link

LONGEST_NOTE = 2000


def actions(account: Account) -> list[Link]:
    def link(action: type[OnAccount], name: str, icon: str) -> Link:
        return Link(action.title, reverse(f"admin:{name}", args=[account.id]), icon, action.needs)

    return [
        link(ChangeDetails, "change_details", "contact_mail"),
        link(AddNote, "add_note", "sticky_note_2"),
        link(CustomersFile, "customers_file", "download"),
        link(AuditorsFile, "auditors_file", "download"),
    ]


class DetailsForm(forms.Form):
    name = ApplicationForm.base_fields["name"]
    kind = ApplicationForm.base_fields["kind"]
    id_kind = ApplicationForm.base_fields["id_kind"]
    id_number = ApplicationForm.base_fields["id_number"]
    date_of_birth = ApplicationForm.base_fields["date_of_birth"]
    representative = forms.CharField(label=_("Legal representative"), max_length=200, required=False)
    email = ApplicationForm.base_fields["email"]
    phone = ApplicationForm.base_fields["phone"]
    address = forms.CharField(label=_("Postal address"), max_length=300, required=False)
    language = ApplicationForm.base_fields["language"]
    reason = forms.CharField(label=_("How it was verified"), max_length=200)

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        for name in details.Detail.values:
            # The page remembers what it showed, so that a change made while it was open is not undone.
            self.fields[name].show_hidden_initial = True
        self.fields["email"].required = bool(self.initial["email"])


class ChangeDetails(Proposing, OnAccount):
    form_class = DetailsForm
    title = _("Change the details")
    explanation = _(
        "Once a second person approves, the customer is told. After a change of e-mail address or phone, the "
        "old one is told too, and withdrawals wait."
    )
    button = _("Send for approval")
    extra_context = {"wide": True}
    optional = ["representative", "phone", "address"]

    def get_initial(self) -> dict[str, Any]:
        return details.of(self.account.customer)

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        edited = {name: given[name] for name in self.get_form().changed_data}
        return self.proposed(contacts.propose(account_id=self.account.id, by=self.staff, **edited))


class NoteForm(forms.Form):
    text = forms.CharField(label=_("Staff note"), max_length=LONGEST_NOTE, widget=forms.Textarea({"rows": 5}))


class AddNote(OnAccount):
    needs = "customers.add_note"
    form_class = NoteForm
    title = button = _("Add a note")
    explanation = _("Only staff and auditors see it. It cannot be changed or removed.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.add_note(account_id=self.account.id, by=self.staff, **given)
        return self.done(str(_("The note is saved.")))


class PeriodForm(forms.Form):
    first_day = DayField(label=_("First day"), required=False)
    last_day = DayField(label=_("Last day"), required=False)


class CustomersFile(OnAccount):
    form_class = PeriodForm
    template_name = "office/account_file.html"
    title = _("File for the customer")
    explanation = _(
        "One ZIP file with the account's records and documents. It holds no staff notes, no names of staff "
        "and no audit trail."
    )
    button = _("Download")
    optional = ["first_day", "last_day"]
    commits_in_steps = True  # The file is read in a snapshot of its own.
    for_auditor = False

    def is_long(self) -> bool:
        form = self.get_form()
        return form.is_valid() and account_file.has_more_rows_than(FEW_ROWS, self._scope(form.cleaned_data))

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        scope = self._scope(given)
        return download(*account_file.build(scope, most_rows=account_file.MOST_ROWS_IN_A_JOB, by=self.staff))

    def _scope(self, period: dict[str, Any]) -> account_file.Scope:
        return account_file.Scope(account_id=self.account.id, for_auditor=self.for_auditor, **period)


class AuditorsFile(CustomersFile):
    needs = "controls.view_auditevent"
    title = _("File for an auditor")
    explanation = _(
        "One ZIP file with the account's records and documents, staff notes, proposals and the audit trail."
    )
    for_auditor = True
