from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, Number, Price, Ratio, Vnd
from portal.api.serializers.orders import FillSerializer
from trading.settlement.statements import Issued

MOST_PRICES = 5000


class StatementDaySerializer(ApiSerializer):
    trade_date = s.DateField()


class SettledPositionSerializer(ApiSerializer):
    contract = s.CharField()
    quantity = s.IntegerField()
    settlement_price = Price()


class ReplacedVersionSerializer(ApiSerializer):
    version = s.IntegerField()
    replaced_at = s.DateTimeField()
    reason = s.CharField()


class PostedChargeSerializer(ApiSerializer):
    name = s.CharField(source="charge.name")
    month = s.DateField(help_text="Its first day.")
    amount = Vnd(help_text="What was taken from the account.")


class StatementTradeSerializer(FillSerializer):
    forced = s.BooleanField(source="order.is_forced")
    currency = s.CharField(help_text="Of `price` and `pnl_in_currency`. Fees and taxes are VND.")
    pnl_in_currency = Number(source="realized_pnl")


class ConversionSerializer(ApiSerializer):
    trade_date = s.DateField()
    currency = s.CharField(
        allow_null=True, help_text="Null for what corrections gained by the rates of the days that they mend."
    )
    pnl = Number(allow_null=True, help_text="The day's net in that currency.")
    rate = Number(allow_null=True)
    amount = Vnd()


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
    adjustments = Vnd(source="figures.adjustments", help_text="`other_adjustments`, less the `charges`.")
    charges = PostedChargeSerializer(many=True, help_text="Monthly ones, such as for market data.")
    other_adjustments = Vnd(help_text="Those that staff made. A debit is negative.")
    closing_balance = _figure("closing_balance")
    daily_pnl = _figure("daily_pnl")
    unrealized_pnl = _figure("unrealized_pnl")
    equity = _figure("equity")
    required_margin = _figure("required_margin")
    margin_ratio = Ratio(source="figures.margin_ratio", allow_null=True)
    trades = StatementTradeSerializer(many=True)
    conversions = ConversionSerializer(many=True, help_text="Their `amount`s add up to `realized_pnl`.")
    positions = SettledPositionSerializer(source="figures.positions", many=True)
    version = s.IntegerField(help_text="1 as first issued, and one more for each restatement.")
    replaced = s.SerializerMethodField(help_text="The versions that no longer stand, oldest first.")

    @extend_schema_field(ReplacedVersionSerializer(many=True))
    def get_replaced(self, statement: Issued) -> Any:
        versions = [
            {"version": number, "replaced_at": each.time, "reason": each.reason}
            for number, each in enumerate(statement.restatements, 1)
        ]
        return ReplacedVersionSerializer(versions, many=True).data


class NewRestatementSerializer(ApiSerializer):
    trade_date = s.DateField()
    settlements = s.DictField(child=Number(), allow_empty=False, help_text="The right prices, by contract.")
    reason = s.CharField(max_length=200, help_text="Customers are told it.")

    def validate_settlements(self, settlements: dict[str, Decimal]) -> dict[str, Decimal]:
        if len(settlements) > MOST_PRICES:
            raise s.ValidationError(_("Give at most %(most)d prices.") % {"most": MOST_PRICES})
        return settlements


class PriceChangeSerializer(ApiSerializer):
    old = Number(allow_null=True)
    new = Number()


class RestatementSerializer(ApiSerializer):
    id = s.IntegerField()
    trade_date = s.DateField()
    prices = s.DictField(child=PriceChangeSerializer(), help_text="By contract.")
    reason = s.CharField()
    time = s.DateTimeField()
    accounts = s.IntegerField()
    accounts_done = s.IntegerField()
    finished_at = s.DateTimeField(allow_null=True)


class NewFinalPriceSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)
    price = Number()
    reason = s.CharField(max_length=200, allow_blank=True, default="", help_text="Such as MXV's notice.")


class FinalPriceSerializer(NewFinalPriceSerializer):
    id = s.IntegerField()
    time = s.DateTimeField()
    applied_at = s.DateTimeField(allow_null=True, help_text="When every position had been settled at it.")
