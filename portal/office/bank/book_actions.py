"""Deciding on debits, booking the member's own money, and moving a deposit."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.funding.bank import debits
from accounts.funding.models import BankDebit, BankEntry, Deposit
from portal.office.approvals.actions import Proposing
from portal.office.bank import columns as bank_columns
from portal.office.bank.actions import OnLine, SetAsideForm
from portal.office.money.actions import DepositForm
from portal.office.ui import cells
from portal.office.ui.actions import Action, OnAccount
from portal.office.ui.forms import KeyedForm
from portal.office.ui.tables import Column, Facts, Panel, fields
from trading.treasury import bank_approvals

Kind = BankEntry.Kind


class OnDebit(Action):
    needs = "funding.change_bankdebit"

    @cached_property
    def debit(self) -> BankDebit:
        return get_object_or_404(BankDebit, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        shown = [
            *fields(BankDebit, "date", "amount", "reference", "payee", "memo"),
            bank_columns.DEBIT_FINDING,
        ]
        return [Facts(_("Bank debit"), shown, self.debit, omit_empty=True)]

    def back(self) -> str:
        return f"{self.list_of(BankDebit)}?status__exact={BankDebit.Status.WAITING}"


class PairForm(forms.Form):
    withdrawal_id = forms.IntegerField(label=_("Withdrawal number"), min_value=1)


class Pair(OnDebit):
    form_class = PairForm
    title = button = _("Pair with a withdrawal")
    explanation = _("The withdrawal must be approved, for the same amount, and paid by no other debit.")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        debits.pair_debit(debit_id=self.debit.id, by=self.staff, **given)
        return self.done(_("The debit pays withdrawal #%(withdrawal_id)d.") % given)


class DebitAsideForm(SetAsideForm):
    reason = forms.CharField(
        label=_("Reason"),
        max_length=200,
        help_text=_("Such as a transfer to MXV, or how the money was recovered."),
    )


class SetDebitAside(OnDebit):
    form_class = DebitAsideForm
    title = _("Set a bank debit aside")
    explanation = _(
        "Nothing is posted. The debit leaves the queue, so record any transfer or adjustment for it."
    )
    button = _("Set aside this line")

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        debits.set_debit_aside(debit_id=self.debit.id, by=self.staff, **given)
        return self.done(
            _("The line of %(amount)s is set aside.") % {"amount": wording.vnd(self.debit.amount)}
        )


class CoverForm(KeyedForm):
    amount = DepositForm.base_fields["amount"]
    reason = forms.CharField(label=_("Reason"), max_length=200, help_text=_("Only staff see it."))


class EntryForm(CoverForm):
    field_order = ["kind"]
    kind = forms.ChoiceField(
        label=_("Booked as"), choices=[(k.value, k.label) for k in BankEntry.WITHOUT_ACCOUNT]
    )


class RecordEntry(Proposing):
    needs = "funding.add_bankentry"
    form_class = EntryForm
    title = _("Book interest, a charge or own money")
    explanation = _(
        "Once a second person approves, it is posted to the bank book. No customer's cash changes."
    )
    button = _("Send for approval")

    def evidence(self) -> dict[str, Any]:
        """The bank line or debit that it books."""
        return {}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.proposed(bank_approvals.propose_bank_entry(by=self.staff, **given, **self.evidence()))


class BookLine(RecordEntry, OnLine):
    def get_initial(self) -> dict[str, Any]:
        return {"kind": Kind.INTEREST, "amount": self.line.amount, "reason": self.line.memo[:200]}

    def evidence(self) -> dict[str, Any]:
        return {"line_id": self.line.id}


class BookDebit(RecordEntry, OnDebit):
    def get_initial(self) -> dict[str, Any]:
        return {"kind": Kind.CHARGE, "amount": abs(self.debit.amount), "reason": self.debit.memo[:200]}

    def evidence(self) -> dict[str, Any]:
        return {"debit_id": self.debit.id}


class Cover(Proposing, OnAccount):
    needs = "funding.add_bankentry"
    form_class = CoverForm
    title = _("Cover a deficit")
    explanation = _(
        "Record the member's own money paid into the customers' bank account, so that no other customer's "
        "money covers this deficit. The customer still owes it. Set the bank's line for it aside."
    )
    button = _("Send for approval")

    def get_initial(self) -> dict[str, Any]:
        return {"amount": bank_approvals.uncovered_deficit(self.account.id) or ""}

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        return self.proposed(bank_approvals.propose_cover(account_id=self.account.id, by=self.staff, **given))


class MoveForm(forms.Form):
    account = DepositForm.base_fields["account"]
    reason = forms.CharField(
        label=_("Reason"), max_length=200, help_text=_("Both customers are told it, so name neither.")
    )


class MoveDeposit(Proposing):
    needs = "funding.add_depositmove"
    template_name = "office/deposit_move.html"
    form_class = MoveForm
    title = _("Move a deposit")
    explanation = _(
        "Give the account that it belongs to. Once a second person approves, it is moved, even if the "
        "customer who has it has used the money."
    )
    button = _("Send for approval")

    @cached_property
    def deposit(self) -> Deposit:
        return get_object_or_404(Deposit, id=self.kwargs["id"])

    def panels(self) -> list[Panel]:
        owner = Column(_("account"), lambda row: cells.account(row.owner))
        return [
            Facts(_("Deposit"), [owner, *fields(Deposit, "amount", "bank_reference", "time")], self.deposit)
        ]

    def perform(self, given: dict[str, Any]) -> HttpResponse:
        terms = {"account_id": given["account"].id, "reason": given["reason"]}
        return self.proposed(
            bank_approvals.propose_deposit_move(deposit_id=self.deposit.id, by=self.staff, **terms)
        )

    def back(self) -> str:
        return self.list_of(Deposit)
