from rest_framework import serializers as s

from accounts.funding.models import Withdrawal
from accounts.ledger.models import Entry
from portal.api.fields import Shape, Vnd, choice
from portal.api.shapes.auth import otp


class BankAccountShape(Shape):
    bank_name = s.CharField()
    number = s.CharField()
    holder = s.CharField(source="customer.name")


class NewWithdrawalShape(Shape):
    amount = Vnd()
    otp = otp()


class WithdrawalShape(Shape):
    amount = Vnd()
    id = s.IntegerField()
    status = choice(Withdrawal.Status)
    reason = s.CharField(help_text="Why it was released or returned; else empty.")
    time = s.DateTimeField()


class MovementShape(Shape):
    id = s.IntegerField()
    kind = choice(Entry.Kind, source="entry.kind")
    amount = Vnd(help_text="Negative when it leaves the account.")
    time = s.DateTimeField(source="entry.time")
