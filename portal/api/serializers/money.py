from rest_framework import serializers as s

from accounts.funding.models import Withdrawal
from accounts.ledger.models import Entry
from portal.api.fields import ApiSerializer, Vnd, choice
from portal.api.serializers.auth import otp


class BankAccountSerializer(ApiSerializer):
    bank_name = s.CharField()
    number = s.CharField()
    holder = s.CharField(source="customer.name")


class NewWithdrawalSerializer(ApiSerializer):
    amount = Vnd()
    otp = otp()


class WithdrawalSerializer(ApiSerializer):
    amount = Vnd()
    id = s.IntegerField()
    status = choice(Withdrawal.Status)
    reason = s.CharField(help_text="Why it was released or returned; else empty.")
    time = s.DateTimeField()


class MovementSerializer(ApiSerializer):
    id = s.IntegerField()
    kind = choice(Entry.Kind, source="entry.kind")
    amount = Vnd(help_text="Negative when it leaves the account.")
    time = s.DateTimeField(source="entry.time")
