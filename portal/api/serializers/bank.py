from datetime import datetime

from django.utils.translation import gettext as _
from rest_framework import serializers as s

from accounts.core import wording
from accounts.funding import vietqr
from accounts.funding.bank.reports import Outcome
from accounts.funding.models import BankLine
from portal.api.fields import ApiSerializer, Moment, Vnd, choice, validate_key


class WantedAmountSerializer(ApiSerializer):
    amount = Vnd(required=False, help_text="Put into the VietQR code.")

    def validate_amount(self, amount: int) -> int:
        if amount > vietqr.MAX_AMOUNT:
            most = wording.vnd(vietqr.MAX_AMOUNT)
            raise s.ValidationError(_("The amount can be %(most)s at most.") % {"most": most})
        return amount


class DepositInstructionsSerializer(ApiSerializer):
    bank_name = s.CharField()
    account_number = s.CharField()
    account_name = s.CharField()
    memo = s.CharField()
    amount = Vnd(allow_null=True)
    vietqr = s.CharField(
        allow_null=True, help_text="The text of the code; null if the bank's BIN is not set."
    )


class StatementFileSerializer(ApiSerializer):
    file = s.FileField(allow_empty_file=True, help_text="XLSX, XLS, CSV or HTML.")


class DryRunSerializer(ApiSerializer):
    dry_run = s.BooleanField(default=False, help_text="Say what would happen, and store nothing.")


class StatementLineSerializer(ApiSerializer):
    line = s.IntegerField(help_text="Its row in the file.")
    date = s.DateField()
    amount = Vnd()
    memo = s.CharField()


class CreditSerializer(StatementLineSerializer):
    account = s.CharField(allow_null=True)
    outcome = choice(Outcome)
    finding = choice(BankLine.Finding)


class ImportSerializer(ApiSerializer):
    lines = CreditSerializer(many=True, help_text="One for each credit, in file order.")
    ignored = StatementLineSerializer(many=True, help_text="Debits, reversals and lines of zero, signed.")
    is_checked = s.BooleanField(help_text="False if the file has no totals or balances to check it against.")


class TransferSerializer(ApiSerializer):
    reference = s.CharField(validators=[validate_key], help_text="The bank's id, never used for another.")
    bank_account = s.CharField(max_length=34, help_text="The account that was paid.")
    amount = Vnd()
    memo = s.CharField(max_length=1000, allow_blank=True)
    time = Moment()

    def validate_time(self, time: datetime) -> datetime:
        if not 2000 <= time.year < 2200:
            raise s.ValidationError(_("The year must be from 2000 to 2199."))
        return time


class ReceiptSerializer(ApiSerializer):
    outcome = choice(Outcome)
