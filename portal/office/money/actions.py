"""Deposits, adjustments, withdrawals and where they are paid."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.customers import validators
from accounts.customers.forms import BankField
from accounts.funding import payments
from accounts.funding.models import Adjustment, Deposit, PaymentList, Withdrawal, WithdrawalInstruction
from portal.office.approvals.actions import Proposing
from portal.office.money.columns import PAYEE, PAYMENT, instruction, recent_changes
from portal.office.ui import columns
from portal.office.ui.actions import Action, OnAccount
from portal.office.ui.forms import AccountField, KeyedForm, ReasonForm
from portal.office.ui.number_fields import AmountField
from portal.office.ui.tables import Column, Facts, Panel, Table, fields
from trading.risk.selectors import overview
from trading.treasury import approvals, withdrawals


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


class ConfirmDeposit(Proposing):
    needs = "funding.add_deposit"
    template_name = "office/deposit.html"
    form_class = DepositForm
    title = _("Confirm a deposit")
    explanation = _(
        "Confirm only a transfer that you have seen at the bank. It is credited once a second person "
        "approves."
    )
    button = _("Send for approval")

    def get_initial(self) -> dict[str, Any]:
        return {"account": self.request.GET.get("account", "")}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        account = given.pop("account")
        proposal = approvals.propose_deposit(account_id=account.id, by=self.staff, **given)
        return self.proposed(proposal, self.page_of(account))

    def back(self) -> str:
        return self.list_of(Deposit)


class AdjustmentForm(KeyedForm):
    sign = forms.TypedChoiceField(
        label=_("Direction"),
        choices=[("", "–"), (1, _("Add to the account")), (-1, _("Take from the account"))],
        coerce=int,
    )
    amount = AmountField(label=_("Amount"), help_text=_("In dong, such as 100.000.000 or 100,000,000."))
    against = forms.ChoiceField(label=_("Other side"), choices=[("", "–"), *Adjustment.Against.choices])
    reason = ReasonForm.base_fields["reason"]


class Adjust(Proposing, OnAccount):
    needs = "funding.add_adjustment"
    form_class = AdjustmentForm
    title = _("Adjust the cash")
    explanation = _(
        "Once a second person approves, it is posted to the ledger and shown on the customer's statement."
    )
    button = _("Send for approval")

    def panels(self) -> list[Panel]:
        now = Facts(_("The account now"), columns.FIGURES, overview(self.account.id).valuation)
        return [*super().panels(), now]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        given["amount"] *= given.pop("sign")
        return self.proposed(approvals.propose_adjustment(account_id=self.account.id, by=self.staff, **given))


class BankAccountForm(forms.Form):
    bank_name = BankField()
    bank_account_number = forms.CharField(
        label=_("Bank account number"),
        validators=[validators.bank_account_number],
        help_text=_("In the customer's own name. Withdrawals are paid only to it."),
    )
    reason = forms.CharField(
        label=_("How it was verified"),
        max_length=200,
        help_text=_("Such as a signed form and the bank's letter."),
    )


class ChangeBankAccount(Proposing, OnAccount):
    needs = "customers.change_bankaccount"
    form_class = BankAccountForm
    title = _("Change the bank account")
    explanation = _("Once a second person approves, held withdrawals are released and the customer is told.")
    button = _("Send for approval")

    def panels(self) -> list[Panel]:
        return [Facts(_("On record"), PAYEE, self.account)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.proposed(
            approvals.propose_bank_account(account_id=self.account.id, by=self.staff, **given)
        )


class InstructionForm(KeyedForm):
    amount = AmountField(label=_("Amount"), help_text=_("In dong, such as 100.000.000 or 100,000,000."))
    channel = forms.ChoiceField(
        label=_("Instruction given"), choices=[("", "–"), *WithdrawalInstruction.Channel.choices]
    )
    evidence = forms.CharField(
        label=_("Record of the instruction"),
        max_length=200,
        help_text=_("Where it is kept, such as the id of the recording or the number of the signed form."),
    )


class EnterWithdrawal(Proposing, OnAccount):
    needs = "funding.change_withdrawal"
    form_class = InstructionForm
    title = _("Enter a withdrawal")
    explanation = _(
        "Only on the customer's own instruction. The money is held and the customer is told at once. It is "
        "paid to the bank account on record, once another person approves."
    )
    button = _("Send for approval")

    def panels(self) -> list[Panel]:
        return [
            Facts(_("On record"), PAYEE, self.account),
            *recent_changes(self.account.id),
            Facts(_("The account now"), columns.FIGURES, overview(self.account.id).valuation),
        ]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        entered = approvals.propose_withdrawal(account_id=self.account.id, by=self.staff, **given)
        if entered.proposal:
            return self.proposed(entered.proposal)
        messages.warning(self.request, entered.obstacle)
        told = _("Withdrawal %(withdrawal)s is held. Press “Pay” on it once it can be paid.")
        return self.done(told % {"withdrawal": entered.withdrawal})


class OnWithdrawal(Proposing):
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
            *instruction(self.withdrawal),
            *recent_changes(self.withdrawal.account_id),
            Facts(_("The account now"), columns.FIGURES, overview(self.withdrawal.account_id).valuation),
        ]

    def back(self) -> str:
        return self.list_of(Withdrawal)

    def told(self) -> dict[str, str]:
        return {"amount": wording.vnd(self.withdrawal.amount), "name": self.withdrawal.account.customer.name}


class Pay(OnWithdrawal):
    title = _("Pay a withdrawal")
    explanation = _(
        "Once a second person approves, the account is checked again and debited, "
        "and the withdrawal goes on the next payment list."
    )
    button = _("Send for approval")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.proposed(approvals.propose_payment(withdrawal_id=self.withdrawal.id, by=self.staff))


class Return(OnWithdrawal):
    form_class = ReasonForm
    title = _("Record a returned payment")
    explanation = _(
        "Only for money that is back at the member's bank, or never left it. Once a second person approves, "
        "the account is credited again. Set the bank's line for it aside."
    )
    button = _("Send for approval")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.proposed(
            approvals.propose_return(withdrawal_id=self.withdrawal.id, by=self.staff, **given)
        )


class Release(OnWithdrawal):
    form_class = ReasonForm
    title = _("Release a withdrawal")
    explanation = _("Nothing is paid. The money stays in the account and is no longer held.")
    button = _("Release the money")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        withdrawals.release_withdrawal(withdrawal_id=self.withdrawal.id, by=self.staff, **given)
        return self.done(_("The withdrawal of %(amount)s by %(name)s is released.") % self.told())


class ListPayments(Action):
    needs = "funding.add_paymentlist"
    title = button = _("Make a payment list")
    explanation = _("Every approved withdrawal that is on no list goes on this one, and never on another.")

    def panels(self) -> list[Panel]:
        rows = list(payments.payable().select_related("account__customer").order_by("id"))
        return [Table(_("Approved withdrawals to list"), [columns.ACCOUNT, *PAYMENT], rows)]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        made = withdrawals.list_payments(by=self.staff)
        told = _("Payment list %(list)s is made. Download it, and give it to the bank once.")
        return self.done(told % {"list": made}, self.page_of(made))

    def back(self) -> str:
        return self.list_of(PaymentList)
