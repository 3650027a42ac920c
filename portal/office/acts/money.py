"""Confirming a deposit, and deciding on a withdrawal."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core import clock, wording
from accounts.funding.deposits import confirm_deposit
from accounts.funding.models import Deposit, Withdrawal
from portal.office import columns
from portal.office.acts.base import Act
from portal.office.forms import AccountField, ReasonForm
from portal.office.tables import Column, Facts, Panel, fields
from portal.office.typed import AmountField
from trading.risk import withdrawals
from trading.risk.selectors import overview


class DepositForm(forms.Form):
    account = AccountField(
        label=_("Account number"),
        max_length=200,
        widget=forms.TextInput({"placeholder": _("Name, account or identity number")}),
    )
    amount = AmountField(label=_("Amount"), help_text=_("In dong, such as 100.000.000 or 100,000,000."))
    bank_reference = forms.CharField(
        label=_("Bank reference"),
        max_length=64,
        help_text=_("The bank's id for the transfer. Each is credited only once."),
    )
    separate = forms.BooleanField(label=_("It is a separate transfer"), required=False)


class ConfirmDeposit(Act):
    needs = "funding.add_deposit"
    template_name = "office/deposit.html"
    form_class = DepositForm
    title = _("Confirm a deposit")
    explanation = _("Confirm only a transfer that you have seen at the bank. It is credited at once.")
    button = _("Confirm the deposit")

    def get_initial(self) -> dict[str, Any]:
        return {"account": self.request.GET.get("account", "")}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        account, asked_at = given["account"], clock.now()
        deposit = confirm_deposit(
            account_id=account.id,
            amount=given["amount"],
            bank_reference=given["bank_reference"],
            separate=given["separate"],
            by=self.staff,
        )
        told = {
            "amount": wording.vnd(deposit.amount),
            "account": f"{account.number} ({account.customer.name})",
            "time": wording.moment(deposit.time),
        }
        if deposit.time >= asked_at:
            return self.done(_("%(amount)s is credited to %(account)s.") % told, self.page_of(account))
        again = _("This transfer of %(amount)s was already credited at %(time)s. Nothing was added.")
        messages.warning(self.request, again % told)
        return HttpResponseRedirect(self.page_of(account))

    def back(self) -> str:
        return self.list_of(Deposit)


class OnWithdrawal(Act):
    needs = "funding.change_withdrawal"

    @cached_property
    def withdrawal(self) -> Withdrawal:
        return get_object_or_404(Withdrawal.objects.select_related("account__customer"), id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        payment = [
            Column(_("payee"), lambda row: row.account.customer.name),
            *fields(Withdrawal, "amount", "bank_name", "bank_account_number", "account", "time", "status"),
        ]
        return [
            Facts(_("Withdrawal"), payment, self.withdrawal),
            Facts(_("The account now"), columns.FIGURES, overview(self.withdrawal.account_id).valuation),
        ]

    def back(self) -> str:
        return self.list_of(Withdrawal)

    def told(self) -> dict[str, str]:
        return {"amount": wording.vnd(self.withdrawal.amount), "name": self.withdrawal.account.customer.name}


class Pay(OnWithdrawal):
    title = _("Pay a withdrawal")
    explanation = _(
        "The account is checked again and debited, and the customer is told. "
        "Make the transfer at the bank once this has succeeded."
    )

    @property
    def button(self) -> str:  # type: ignore[override]
        return _("Pay %(amount)s") % self.told()

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        withdrawals.pay_withdrawal(withdrawal_id=self.withdrawal.id, by=self.staff)
        return self.done(_("The withdrawal of %(amount)s by %(name)s is paid.") % self.told())


class Release(OnWithdrawal):
    form_class = ReasonForm
    title = _("Release a withdrawal")
    explanation = _("Nothing is paid. The money stays in the account and is no longer held.")
    button = _("Release the money")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        withdrawals.release_withdrawal(withdrawal_id=self.withdrawal.id, by=self.staff, **given)
        return self.done(_("The withdrawal of %(amount)s by %(name)s is released.") % self.told())
