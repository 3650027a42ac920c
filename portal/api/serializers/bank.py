from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _
from rest_framework import serializers as s

from accounts.core import wording
from accounts.funding import vietqr
from accounts.funding.bank.reports import Outcome
from accounts.funding.bank.suggestions import Ground
from accounts.funding.bank_files.parts import Omission
from accounts.funding.models import BankDebit, BankEntry, BankLine
from portal.api.fields import ApiSerializer, Moment, Vnd, choice, validate_key
from portal.api.serializers.office import AccountNumber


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
    file = s.FileField(allow_empty_file=True, help_text="XLSX, XLS, CSV, HTML, MT940 or camt.053.")


class DryRunSerializer(ApiSerializer):
    dry_run = s.BooleanField(default=False, help_text="Say what would happen, and store nothing.")


class StatementRowSerializer(ApiSerializer):
    line = s.IntegerField(help_text="Its row in the file; in camt.053, its entry's number.")
    date = s.DateField()
    amount = Vnd()
    memo = s.CharField()
    holder = s.CharField(required=False, help_text="Whose `account` is.")

    def to_representation(self, instance: Any) -> dict[str, Any]:
        """An optional field is left out where it would be empty."""
        shown = super().to_representation(instance)
        return {name: value for name, value in shown.items() if value or self.fields[name].required}


class SuggestionSerializer(ApiSerializer):
    account = s.CharField()
    holder = s.CharField()
    grounds = s.ListField(child=choice(Ground))


class StatementLineSerializer(StatementRowSerializer):
    payee = s.CharField(source="party", required=False)
    account = s.CharField(required=False, help_text="Whose withdrawal it pays.")
    finding = s.CharField(required=False, help_text="As in `GET office/bank-debits`.")
    is_known = s.BooleanField(required=False, help_text="An earlier statement gave it.")


class LeftOutRowSerializer(ApiSerializer):
    line = s.IntegerField()
    reason = choice(Omission)
    text = s.CharField()


class CreditSerializer(StatementRowSerializer):
    payer = s.CharField(source="party", required=False)
    suggestions = SuggestionSerializer(many=True, required=False, help_text="For the first 200 unmatched.")
    account = s.CharField(allow_null=True)
    outcome = choice(Outcome)
    finding = choice(BankLine.Finding)


class ImportSerializer(ApiSerializer):
    lines = CreditSerializer(many=True, help_text="One for each credit, in file order.")
    ignored = StatementLineSerializer(many=True, help_text="Debits, reversals and lines of zero, signed.")
    is_checked = s.BooleanField(help_text="False if the file has no totals or balances to check it against.")
    taken = s.IntegerField(help_text="How many rows gave a credit or a debit.")
    left_out = LeftOutRowSerializer(many=True, help_text="Every other row under the header.")
    closing_balance = Vnd(allow_null=True)


def validate_year(time: datetime) -> None:
    if not 2000 <= time.year < 2200:
        raise s.ValidationError(_("The year must be from 2000 to 2199."))


class TransferSerializer(ApiSerializer):
    reference = s.CharField(validators=[validate_key], help_text="The bank's id, never used for another.")
    bank_account = s.CharField(max_length=34, help_text="The account that was paid.")
    amount = Vnd()
    memo = s.CharField(max_length=1000, allow_blank=True)
    time = Moment(validators=[validate_year])
    payer = s.CharField(
        max_length=200, allow_blank=True, default="", help_text="The name on the paying account."
    )
    payer_account = s.CharField(max_length=34, allow_blank=True, default="")


class ReceiptSerializer(ApiSerializer):
    outcome = choice(Outcome)


class BankDebitSerializer(ApiSerializer):
    id = s.IntegerField()
    status = s.CharField(help_text=", ".join(BankDebit.Status.values))
    finding = s.CharField(help_text=", ".join(BankDebit.Finding.values))
    date = s.DateField()
    amount = Vnd(help_text="Negative where the bank gave a debit back.")
    memo = s.CharField()
    reference = s.CharField()
    payee = s.CharField()


class DepositMoveSerializer(ApiSerializer):
    account = AccountNumber(help_text="The account that it belongs to.")
    reason = s.CharField(max_length=200, help_text="Both customers are told it.")


class CoverSerializer(ApiSerializer):
    amount = Vnd()
    reason = s.CharField(max_length=200)


class BankEntrySerializer(CoverSerializer):
    booked_as = s.ChoiceField([kind.value for kind in BankEntry.WITHOUT_ACCOUNT], source="kind")
    line = s.IntegerField(
        source="line_id", required=False, min_value=1, help_text="The bank line that it books."
    )
    debit = s.IntegerField(
        source="debit_id", required=False, min_value=1, help_text="The debit that it books."
    )


class BankBalanceSerializer(ApiSerializer):
    date = s.DateField(source="statement.last_day", help_text="The newest statement's last day.")
    book = Vnd()
    later_deposits = Vnd()
    unpaid_withdrawals = Vnd()
    waiting_credits = Vnd()
    waiting_debits = Vnd()
    expected = Vnd(help_text="The sum of the five amounts before it.")
    stated = Vnd(help_text="The statement's balance.")
    difference = Vnd()
