from typing import Any

from django.conf import settings
from django.core.validators import MaxLengthValidator
from django.utils.translation import gettext as _
from rest_framework import serializers as s
from rest_framework.fields import empty

from accounts.customers import validators
from accounts.customers.models import Account, Customer
from portal.api.fields import ApiSerializer, Number, Vnd, choice
from portal.api.serializers.account import MarginCallSerializer
from portal.api.serializers.money import WithdrawalSerializer
from portal.api.serializers.orders import ConfirmationSerializer
from trading.orders.models import Break, Correction


class AccountNumber(s.CharField):
    """Read as the account itself."""

    def run_validation(self, data: Any = empty) -> Any:
        number = super().run_validation(data)
        if account := Account.objects.filter(number=number).first():
            return account
        raise s.ValidationError(_("No account has the number %(number)s.") % {"number": number})


class ApplicationSerializer(ApiSerializer):
    kind = choice(Customer.Kind)
    name = s.CharField(max_length=200)
    id_kind = choice(Customer.IdKind)
    id_number = s.CharField(max_length=40)
    date_of_birth = s.DateField(required=False, allow_null=True, help_text="Needed for an individual.")
    email = s.EmailField(max_length=254)
    phone = s.CharField(required=False, allow_blank=True, validators=[validators.phone])
    language = choice(dict(settings.LANGUAGES), required=False)
    bank_name = s.CharField(max_length=100)
    bank_account_number = s.CharField(validators=[validators.bank_account_number])
    exchange_id = s.CharField(required=False, allow_blank=True, validators=[validators.exchange_id])
    proprietary = s.BooleanField(required=False, help_text="The member's own account.")


class OpenedSerializer(ApiSerializer):
    account = s.CharField(source="account.number")
    status = choice(Account.Status, source="account.status")
    username = s.CharField(source="account.customer.user.username")
    password = s.CharField(help_text="The first password. It is shown only here.")


class ListedAccountSerializer(ApiSerializer):
    number = s.CharField()
    name = s.CharField(source="customer.name")
    kind = choice(Customer.Kind, source="customer.kind")
    status = choice(Account.Status)
    exchange_id = s.CharField()
    opened_at = s.DateTimeField()


class RegistrationSerializer(ApiSerializer):
    exchange_id = s.CharField(validators=[validators.exchange_id])


class NewDepositSerializer(ApiSerializer):
    account = AccountNumber()
    amount = Vnd()
    bank_reference = s.CharField(
        max_length=64, help_text="The bank's id for the transfer. Repeat it to retry."
    )
    separate = s.BooleanField(default=False, write_only=True, help_text="Overrides `possible_duplicate`.")


class DepositSerializer(NewDepositSerializer):
    id = s.IntegerField()
    time = s.DateTimeField()


class OfficeWithdrawalSerializer(WithdrawalSerializer):
    account = s.CharField(source="account.number")
    bank_name = s.CharField()
    bank_account_number = s.CharField()
    payment_list = s.IntegerField(source="payment_list_id", allow_null=True)


class ReleaseSerializer(ApiSerializer):
    reason = s.CharField(max_length=200, help_text="The customer is told it.")


class OfficeMarginCallSerializer(MarginCallSerializer):
    account = s.CharField(source="account.number")


class ErrorTradeSerializer(ApiSerializer):
    to_account = AccountNumber(help_text="The member's own.")
    reason = s.CharField(max_length=500)

    def validate_reason(self, reason: str) -> str:
        if settings.ERROR_TRADE_APPROVAL:
            MaxLengthValidator(200)(reason)  # A proposal holds no more.
        return reason


class CorrectionSerializer(ApiSerializer):
    id = s.IntegerField()
    kind = choice(Correction.Kind)
    fill = ConfirmationSerializer()
    quantity = s.IntegerField(help_text="What stands on the account in its place.")
    price = Number(allow_null=True)
    moved_to = s.CharField(allow_null=True)
    reason = s.CharField()
    time = s.DateTimeField()


class BreakSerializer(ApiSerializer):
    id = s.IntegerField()
    kind = choice(Break.Kind)
    order = s.IntegerField(source="order_id", allow_null=True)
    account = s.CharField(source="account.number", allow_null=True)
    count = s.IntegerField(help_text="How often the same cause has come.")
    evidence = s.CharField()
    resolution = s.CharField(help_text="Empty until staff have resolved it.")
    time = s.DateTimeField()
