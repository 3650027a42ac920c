import re
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from accounts.controls import proposals
from accounts.controls.models import AuditEvent, Proposal
from accounts.core.money import MAX_VND, spell
from accounts.customers import validators
from accounts.funding.models import Adjustment
from portal.api.fields import ApiSerializer, Vnd, choice
from portal.api.serializers.office import AccountNumber, OfficeWithdrawalSerializer


class SignedVnd(Vnd):
    syntax = re.compile(r"\A-?[0-9]{1,20}(\.00?)?\Z")

    def __init__(self, **options: Any) -> None:
        super().__init__(least=-MAX_VND, **options)

    def to_internal_value(self, data: Any) -> int:
        if amount := super().to_internal_value(data):
            return amount
        raise s.ValidationError(_("The amount cannot be zero."))


class RowValue(s.CharField):
    def to_representation(self, value: Any) -> str:
        return spell(value) if isinstance(value, Decimal) else str(value)


class ProposalRowSerializer(ApiSerializer):
    name = s.CharField(source="label")
    proposed = RowValue(allow_null=True)
    current = RowValue(allow_null=True, help_text="The market's figure, or the one that would be replaced.")
    compared_with = s.CharField(source="source", help_text="What `current` is.")
    unit = s.CharField()
    change = RowValue(allow_null=True, help_text="In percent of `current`.")
    large = s.BooleanField(source="is_large")


class ProposalSerializer(ApiSerializer):
    id = s.IntegerField()
    kind = choice(Proposal.Kind)
    status = choice(Proposal.Status)
    account = s.SerializerMethodField(help_text="Empty if it is about no one account.")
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
    rows = s.SerializerMethodField()

    @extend_schema_field(ProposalRowSerializer(many=True))
    def get_rows(self, proposal: Proposal) -> Any:
        return ProposalRowSerializer(proposals.rows(proposal), many=True).data

    def get_account(self, proposal: Proposal) -> str:
        return proposal.account.number if proposal.account else ""


class RejectionSerializer(ApiSerializer):
    reason = s.CharField(max_length=200)


class NewAdjustmentSerializer(ApiSerializer):
    account = AccountNumber()
    amount = SignedVnd(help_text="Negative takes money from the account.")
    against = choice(Adjustment.Against, help_text="The book that takes the other side.")
    reason = s.CharField(max_length=200, help_text="The customer is told it.")


class AdjustmentSerializer(NewAdjustmentSerializer):
    id = s.IntegerField()
    time = s.DateTimeField()


class NewBankAccountSerializer(ApiSerializer):
    bank_name = s.CharField(max_length=100)
    bank_account_number = s.CharField(validators=[validators.bank_account_number])
    reason = s.CharField(max_length=200, help_text="How it was verified to be the customer's own.")


class BankLineSerializer(ApiSerializer):
    id = s.IntegerField()
    status = s.CharField()
    finding = s.CharField()
    date = s.DateField()
    amount = Vnd()
    memo = s.CharField()
    reference = s.CharField()
    payer = s.CharField()
    account = s.CharField(allow_null=True)


class AssignmentSerializer(ApiSerializer):
    account = AccountNumber()
    separate = s.BooleanField(default=False, help_text="Overrides `possible_duplicate`.")


class PaymentListSerializer(ApiSerializer):
    id = s.IntegerField()
    time = s.DateTimeField()
    made_by = s.CharField()
    withdrawals = OfficeWithdrawalSerializer(many=True)


class AuditEventSerializer(ApiSerializer):
    id = s.IntegerField()
    time = s.DateTimeField()
    by = s.CharField(allow_null=True)
    account = s.CharField(allow_null=True)
    subject = choice(AuditEvent.Subject)
    name = s.CharField()
    verb = choice(AuditEvent.Verb)
    before = s.DictField()
    after = s.DictField()


class StaffReasonSerializer(ApiSerializer):
    reason = s.CharField(max_length=200, help_text="Only staff see it.")


class ContainedSerializer(ApiSerializer):
    orders_cancelled = s.IntegerField()
    payments_pulled = s.ListField(
        child=s.IntegerField(), help_text="Withdrawals that are back in the account."
    )
    payments_listed = s.ListField(
        child=s.IntegerField(), help_text="Those that only the bank can still stop."
    )
