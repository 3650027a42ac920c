from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, Price, Ratio, Vnd
from portal.api.serializers.orders import FillSerializer


class StatementDaySerializer(ApiSerializer):
    trade_date = s.DateField()


class SettledPositionSerializer(ApiSerializer):
    contract = s.CharField()
    quantity = s.IntegerField()
    settlement_price = Price()


def _figure(name: str) -> Vnd:
    return Vnd(source=f"figures.{name}")


class StatementSerializer(ApiSerializer):
    period = s.CharField(help_text="The day, or the month.")
    trade_date = s.DateField(source="period.last", help_text="Its last.")
    opening_balance = _figure("opening_balance")
    deposits = _figure("deposits")
    withdrawals = _figure("withdrawals")
    fees = _figure("fees")
    taxes = _figure("taxes")
    realized_pnl = _figure("realized_pnl")
    deliveries = _figure("deliveries")
    adjustments = _figure("adjustments")
    closing_balance = _figure("closing_balance")
    daily_pnl = _figure("daily_pnl")
    unrealized_pnl = _figure("unrealized_pnl")
    equity = _figure("equity")
    required_margin = _figure("required_margin")
    margin_ratio = Ratio(source="figures.margin_ratio", allow_null=True)
    trades = FillSerializer(many=True)
    positions = SettledPositionSerializer(source="figures.positions", many=True)
