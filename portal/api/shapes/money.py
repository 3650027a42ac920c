from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from accounts.funding.models import Withdrawal
from accounts.ledger.models import Entry
from portal.api.fields import Price, Shape, Vnd, choice
from portal.api.shapes.orders import FillShape
from trading.settlement.models import Statement
from trading.settlement.statements import trades


class DepositInstructionsShape(Shape):
    bank_name = s.CharField()
    account_number = s.CharField()
    account_name = s.CharField()
    memo = s.CharField()


class BankAccountShape(Shape):
    bank_name = s.CharField()
    number = s.CharField()
    holder = s.CharField(source="customer.name")


class NewWithdrawalShape(Shape):
    amount = Vnd()


class WithdrawalShape(NewWithdrawalShape):
    id = s.IntegerField()
    status = choice(Withdrawal.Status)
    reason = s.CharField(help_text="Why staff released it; else empty.")
    time = s.DateTimeField()


class MovementShape(Shape):
    id = s.IntegerField()
    kind = choice(Entry.Kind, source="entry.kind")
    amount = Vnd(help_text="Negative when it leaves the account.")
    time = s.DateTimeField(source="entry.time")


class SettledPositionShape(Shape):
    contract = s.CharField()
    quantity = s.IntegerField()
    settlement_price = Price()


class StatementShape(Shape):
    trade_date = s.DateField()
    opening_balance = Vnd()
    deposits = Vnd()
    withdrawals = Vnd()
    fees = Vnd()
    realized_pnl = Vnd()
    closing_balance = Vnd()
    daily_pnl = Vnd()
    trades = s.SerializerMethodField()
    positions = SettledPositionShape(many=True)

    @extend_schema_field(FillShape(many=True))
    def get_trades(self, statement: Statement) -> Any:
        return FillShape(trades(statement), many=True).data
