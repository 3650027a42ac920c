"""Opening an account, recording its exchange id, and suggesting accounts as staff type."""

from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables

from accounts.controls import brokers
from accounts.core.refusals import Refusal
from accounts.customers import reasons, services, validators
from accounts.customers.forms import BankField
from accounts.customers.models import Account, Customer
from portal.office.ui import cells, search
from portal.office.ui.actions import Action, OnAccount
from portal.office.ui.forms import DayField
from portal.office.ui.pages import Link, offered, page
from portal.office.ui.tables import may_view

SUGGESTIONS = 6


class ApplicationForm(forms.Form):
    name = forms.CharField(label=_("Full name"), max_length=200)
    kind = forms.ChoiceField(label=_("Kind of customer"), choices=Customer.Kind.choices)
    id_kind = forms.ChoiceField(label=_("Identity document"), choices=Customer.IdKind.choices)
    id_number = forms.CharField(label=_("Identity number"), max_length=40)
    date_of_birth = DayField(
        label=_("Date of birth"), required=False, help_text=_("Needed for an individual.")
    )
    language = forms.ChoiceField(label=_("Language of notices"), choices=settings.LANGUAGES)
    email = forms.EmailField(label=_("E-mail"), max_length=254)
    phone = forms.CharField(label=_("Phone"), required=False, validators=[validators.phone])
    bank_name = BankField()
    bank_account_number = forms.CharField(
        label=_("Bank account number"),
        validators=[validators.bank_account_number],
        help_text=_("In the customer's own name. Withdrawals are paid only to it."),
    )
    exchange_id = forms.CharField(
        label=_("Id at the exchange"),
        required=False,
        validators=[validators.exchange_id],
        help_text=_("Leave it empty until MXV has registered the account."),
    )
    proprietary = forms.BooleanField(
        label=_("The member's own account"),
        required=False,
        help_text=_("It takes the member's error trades."),
    )


@method_decorator(sensitive_post_parameters(), "dispatch")
class Open(Action):
    needs = "customers.add_account"
    form_class = ApplicationForm
    title = _("Open an account")
    button = _("Open the account")
    extra_context = {"wide": True}
    optional = ["phone", "exchange_id"]

    @sensitive_variables()
    def perform(self, given: dict[str, Any]) -> HttpResponse:
        opened = brokers.open_account(application=services.Application(**given), by=self.staff)
        deposit = f"{reverse('admin:deposit')}?account={opened.account.number}"
        links = [
            Link(_("Confirm a deposit"), deposit, "savings", "funding.add_deposit", "primary"),
            Link(_("Go to the account"), cells.page_of(opened.account), needs="customers.view_account"),
        ]
        # The password is in this one response, and so in no session, message or address.
        return page(
            self.request,
            "office/opened.html",
            title=_("Account opened"),
            opened=opened,
            next_steps=offered(links, self.request),
            portal_url=settings.PUBLIC_URL,
        )

    def explain(self, refusal: Refusal) -> str:
        is_named = refusal.code == reasons.DUPLICATE_CUSTOMER.code and "account" in refusal.numbers
        if not is_named or not may_view(Account, self.request):
            return refusal.detail
        existing = Account.objects.get(number=refusal.numbers["account"])
        return format_html("{} {}", refusal.detail, cells.link(existing, _("Go to that account")))

    def back(self) -> str:
        return self.list_of(Account)


class RegistrationForm(forms.Form):
    exchange_id = forms.CharField(label=_("Id at the exchange"), validators=[validators.exchange_id])


class Register(OnAccount):
    form_class = RegistrationForm
    title = _("Record the exchange id")
    explanation = _("The account can trade once it has this id. The id cannot be changed afterwards.")
    button = _("Record the id")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        services.register(account_id=self.account.id, **given)
        return self.done(_("The exchange id of %(account)s is recorded.") % {"account": self.account})


def suggest(request: HttpRequest) -> HttpResponse:
    """The accounts that match what has been typed so far."""
    if not may_view(Account, request):
        raise PermissionDenied
    typed = request.GET.get("account", "").strip()
    found = search.matching(Account.objects.select_related("customer"), typed).order_by("-id")
    context = {"accounts": found[:SUGGESTIONS], "typed": typed.upper()}
    return render(request, "office/parts/suggestions.html", context)
