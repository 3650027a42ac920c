from datetime import date

from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, Number, Price, Ratio, Vnd, choice
from trading.orders.terms import Side


class PerformanceQuerySerializer(ApiSerializer):
    since = s.DateField(default=date.min, help_text="The first trade date.")
    until = s.DateField(default=date.max, help_text="The last.")


class ClosedTradeSerializer(ApiSerializer):
    id = s.IntegerField(help_text="Its place among the account's, from 1. A correction can change it.")
    contract = s.CharField()
    side = choice(Side, help_text="Of the opening fill.")
    quantity = s.IntegerField()
    open_price = Price()
    close_price = Price()
    opened_at = s.DateTimeField()
    closed_at = s.DateTimeField()
    trade_date = s.DateField()
    forced = s.BooleanField(source="is_forced")
    currency = s.CharField()
    pnl_in_currency = Number()
    rate = Number(help_text="That at which its day was paid; until the day closes, the conversion rate.")
    realized_pnl = Vnd(help_text="Before fees.")
    fees = Vnd(help_text="With taxes, for opening and closing these lots.")
    net_pnl = Vnd()


class EarnedSerializer(ApiSerializer):
    realized_pnl = Vnd()
    fees = Vnd(help_text="With taxes.")
    net_pnl = Vnd()


class TradingDaySerializer(EarnedSerializer):
    trade_date = s.DateField()
    closed = s.BooleanField(source="is_closed", help_text="If so, these are its statement's figures.")
    unrealized_before = Vnd(help_text="At the day close before.")
    unrealized_pnl = Vnd()
    total_pnl = Vnd(help_text="`net_pnl`, and the change in unrealised P&L.")


class ProductResultSerializer(EarnedSerializer):
    product = s.CharField()


class PerformanceSerializer(EarnedSerializer):
    total_pnl = Vnd()
    drawdown = Vnd(help_text="The largest fall in the running sum of the days' `total_pnl`.")
    closed_trades = s.IntegerField(source="trade_count")
    win_rate = Ratio(allow_null=True, help_text="The percentage of them with a profit after fees.")
    average_win = Vnd(allow_null=True)
    average_loss = Vnd(allow_null=True)
    days = TradingDaySerializer(many=True, help_text="Oldest first.")
    products = ProductResultSerializer(many=True, help_text="Best first.")
