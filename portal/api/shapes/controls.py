import re
from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import serializers as s

from accounts.controls.models import AuditEvent, Proposal
from accounts.core.money import MAX_VND
from accounts.customers import validators
from accounts.funding.models import Adjustment
from portal.api.fields import Shape, Vnd, choice
from portal.api.shapes.office import AccountNumber, OfficeWithdrawalShape


class SignedVnd(Vnd):
    syntax = re.compile(r"\A-?[0-9]{1,20}(\.00?)?\Z")

    def __init__(self, **options: Any) -> None:
        super().__init__(least=-MAX_VND, **options)

    def to_internal_value(self, data: Any) -> int:
        if amount := super().to_internal_value(data):
            return amount
        raise s.ValidationError(_("The amount cannot be zero."))


class ProposalShape(Shape):
    id = s.IntegerField()
    kind = choice(Proposal.Kind)
    status = choice(Proposal.Status)
    account = s.CharField(source="account.number")
    amount = Vnd(allow_null=True)
    withdrawal = s.IntegerField(source="withdrawal_id", allow_null=True)
    bank_line = s.IntegerField(source="line_id", allow_null=True)
    bank_reference = s.CharField()
    separate = s.BooleanField()
    against = s.CharField()
    bank_name = s.CharField()
    bank_account_number = s.CharField()
    reason = s.CharField()
    time = s.DateTimeField()
    proposed_by = s.CharField()
    decided_by = s.CharField(allow_null=True)
    decided_at = s.DateTimeField(allow_null=True)
    objection = s.CharField(help_text="Why it was rejected or taken back.")


class RejectionShape(Shape):
    reason = s.CharField(max_length=200)


class NewAdjustmentShape(Shape):
    account = AccountNumber()
    amount = SignedVnd(help_text="Negative takes money from the account.")
    against = choice(Adjustment.Against, help_text="The book that takes the other side.")
    reason = s.CharField(max_length=200, help_text="The customer is told it.")


class AdjustmentShape(NewAdjustmentShape):
    id = s.IntegerField()
    time = s.DateTimeField()


class NewBankAccountShape(Shape):
    bank_name = s.CharField(max_length=100)
    bank_account_number = s.CharField(validators=[validators.bank_account_number])
    reason = s.CharField(max_length=200, help_text="How it was verified to be the customer's own.")


class BankLineShape(Shape):
    id = s.IntegerField()
    status = s.CharField()
    finding = s.CharField()
    date = s.DateField()
    amount = Vnd()
    memo = s.CharField()
    reference = s.CharField()
    account = s.CharField(allow_null=True)


class AssignmentShape(Shape):
    account = AccountNumber()
    separate = s.BooleanField(default=False, help_text="Overrides `possible_duplicate`.")


class PaymentListShape(Shape):
    id = s.IntegerField()
    time = s.DateTimeField()
    made_by = s.CharField()
    withdrawals = OfficeWithdrawalShape(many=True)


class AuditEventShape(Shape):
    id = s.IntegerField()
    time = s.DateTimeField()
    by = s.CharField(allow_null=True)
    account = s.CharField(allow_null=True)
    subject = choice(AuditEvent.Subject)
    name = s.CharField()
    verb = choice(AuditEvent.Verb)
    before = s.DictField()
    after = s.DictField()
