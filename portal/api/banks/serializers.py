"""A bank on the list, and what SePay and Casso send, under their own names."""

from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from accounts.core.days import VIETNAM
from accounts.core.money import MAX_VND
from accounts.core.sheets.words import tidy
from accounts.funding.bank.reports import Outcome
from portal.api.fields import ApiSerializer, choice
from portal.api.serializers.bank import validate_year

IGNORED = "ignored"
_LONGEST_TEXT = 1000
_LARGEST_INTEGER = 2**63 - 1


class BankSerializer(ApiSerializer):
    bin = s.CharField(help_text="Its six digits at NAPAS.")
    name = s.CharField(help_text="Send this as `bank_name`.")
    vietnamese_name = s.CharField()


class BanksSerializer(ApiSerializer):
    results = BankSerializer(many=True)
    next = s.CharField(allow_null=True)


@extend_schema_field({"type": "string", "nullable": True})
class OptionalText(s.Field[Any, Any, str, Any]):
    """A value that the bank did not give comes as null, "" or 0, or not at all. Each is read as ""."""

    def __init__(self, **options: Any) -> None:
        super().__init__(required=False, **options)

    def run_validation(self, data: Any = s.empty) -> Any:
        return self.to_internal_value("" if data is s.empty or not data else data)

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, str | int):
            raise s.ValidationError(_("Send it as a string."))
        return tidy(str(data)[:_LONGEST_TEXT])


class LocalTime(OptionalText):
    """Vietnam's time, unless it has an offset."""

    def to_internal_value(self, data: Any) -> datetime | None:
        if not (text := super().to_internal_value(data)):
            return None
        try:
            time = datetime.fromisoformat(text)
        except ValueError:
            raise s.ValidationError(_("Write the time as 2026-03-02 22:05:00.")) from None
        validate_year(time)
        return time if time.tzinfo else time.replace(tzinfo=VIETNAM)


@extend_schema_field({"type": "integer", "nullable": True})
class Balance(OptionalText):
    """It only helps to pair the transfer, so one that is zero or unreadable is taken as not given."""

    def to_internal_value(self, data: Any) -> int | None:
        text = str(data)
        return (int(text) or None) if text.isdecimal() and len(text) <= len(str(MAX_VND)) else None


class SepayTransferSerializer(ApiSerializer):
    id = s.IntegerField(min_value=0, max_value=_LARGEST_INTEGER, help_text="A repeat has the same one.")
    transferType = choice(["in", "out"])
    transferAmount = s.IntegerField(min_value=0, max_value=MAX_VND)
    transactionDate = LocalTime()
    accountNumber = OptionalText()
    subAccount = OptionalText()
    content = OptionalText(help_text="The memo.")
    description = OptionalText(help_text="Read only if `content` is empty.")
    referenceCode = OptionalText()
    accumulated = Balance()


class CassoTransferSerializer(ApiSerializer):
    id = s.IntegerField(min_value=0, max_value=_LARGEST_INTEGER, help_text="A repeat has the same one.")
    amount = s.IntegerField(min_value=-MAX_VND, max_value=MAX_VND, help_text="Negative for money out.")
    transactionDateTime = LocalTime()
    accountNumber = OptionalText()
    virtualAccountNumber = OptionalText()
    description = OptionalText(help_text="The memo.")
    reference = OptionalText()
    runningBalance = Balance()
    counterAccountName = OptionalText()
    counterAccountNumber = OptionalText()


class CassoCallSerializer(ApiSerializer):
    error = s.IntegerField(min_value=0, max_value=0)
    data = CassoTransferSerializer()  # type: ignore[assignment]


class SupplierReceiptSerializer(ApiSerializer):
    success = s.BooleanField()
    outcome = choice(
        [*Outcome.values, IGNORED], help_text="`ignored` is money out, or another bank account's."
    )
