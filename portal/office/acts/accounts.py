"""Opening an account, and changing its standing."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.views.decorators.debug import sensitive_post_parameters, sensitive_variables

from accounts.controls import brokers
from accounts.core.refusals import Refusal
from accounts.customers import reasons, services, statuses, validators
from accounts.customers.models import Account, Customer
from portal.office import cells, search
from portal.office.acts.base import Act
from portal.office.forms import DayField
from portal.office.pages import Link, offered, page
from portal.office.tables import Column, Facts, Panel, Table, fields, may_view
from trading.treasury.account_closing import close, obstacles, restrict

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
    bank_name = forms.CharField(label=_("Bank"), max_length=100)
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
class Open(Act):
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


class OnAccount(Act):
    needs = "customers.change_account"

    @cached_property
    def account(self) -> Account:
        return get_object_or_404(Account.objects.select_related("customer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        name = Column(_("name"), lambda row: row.customer.name)
        return [
            Facts(_("Account"), [name, *fields(Account, "number", "status", "exchange_id")], self.account)
        ]

    def back(self) -> str:
        return self.page_of(self.account)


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


class StandingForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Only staff see it."))


class ChangeStanding(OnAccount):
    form_class = StandingForm
    change: Callable[..., None]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        self.change(account_id=self.account.id, by=self.staff, **given)
        self.account.refresh_from_db()
        told = {"account": self.account, "status": self.account.get_status_display()}
        return self.done(_("The status of %(account)s is now “%(status)s”.") % told)


class Freeze(ChangeStanding):
    change = staticmethod(statuses.freeze)
    title = button = _("Freeze the account")
    explanation = _(
        "The customer will not be able to place orders or withdraw. Deposits are still credited, "
        "and positions and working orders stay as they are."
    )
    style = "danger"


class Unfreeze(ChangeStanding):
    change = staticmethod(statuses.unfreeze)
    title = button = _("Unfreeze the account")
    explanation = _("The customer will be able to place orders and withdraw again.")


class Restrict(ChangeStanding):
    change = staticmethod(restrict)
    title = button = _("Restrict the account")
    explanation = _(
        "Only orders that close a position will be taken, and other working orders are cancelled. "
        "The customer can still deposit and withdraw."
    )
    style = "danger"


class LiftRestriction(ChangeStanding):
    change = staticmethod(statuses.lift_restriction)
    title = button = _("Lift the restriction")
    explanation = _("The customer will be able to open positions again.")


class Close(ChangeStanding):
    change = staticmethod(close)
    title = button = _("Close the account")
    explanation = _(
        "The account will not trade or take deposits until it is reopened. "
        "The customer can still sign in to read statements."
    )
    style = "danger"

    def panels(self) -> list[Panel]:
        found, why = obstacles(self.account), Column(_("reason"), lambda each: cells.prose(each.detail))
        return [*super().panels(), *([Table(_("It cannot be closed yet"), [why], found)] if found else [])]


class Reopen(ChangeStanding):
    change = staticmethod(statuses.reopen)
    title = button = _("Reopen the account")
    explanation = _("The customer gets the same account back, with its number and history.")


def suggest(request: HttpRequest) -> HttpResponse:
    """The accounts that match what has been typed so far."""
    if not may_view(Account, request):
        raise PermissionDenied
    typed = request.GET.get("account", "").strip()
    found = search.matching(Account.objects.select_related("customer"), typed).order_by("-id")
    context = {"accounts": found[:SUGGESTIONS], "typed": typed.upper()}
    return render(request, "office/parts/suggestions.html", context)
