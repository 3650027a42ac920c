from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, Number, Price, Ratio, Vnd, choice
from trading.orders.terms import Side
from trading.positions.margin import Level


class RiskSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)
    side = choice(Side)
    entry_price = Number(default=None, allow_null=True, help_text="Null for a market order.")
    stop_loss = Number()
    risk = Vnd(help_text="The most to lose at the stop-loss, with the fees and taxes of both trades.")


class SizeSerializer(ApiSerializer):
    contract = s.CharField()
    quantity = s.IntegerField(help_text="0 if one lot would lose more. Margin is not checked.")
    entry_price = Price()
    loss = Vnd()
    loss_of_one_lot = Vnd()


class StandingSerializer(ApiSerializer):
    equity = Vnd()
    available = Vnd()
    shortfall = Vnd()
    margin_ratio = Ratio(allow_null=True)
    margin_level = choice(Level)


class CloseSerializer(ApiSerializer):
    contract = s.CharField()
    side = choice(Side)
    quantity = s.IntegerField()
    price = Price(help_text="The worst at which it is expected to fill.")


class ObstacleSerializer(ApiSerializer):
    contract = s.CharField()
    code = s.CharField(source="refusal.code")
    detail = s.CharField(source="refusal.detail")


class WaysOutSerializer(ApiSerializer):
    deposit = Vnd(help_text="What would end the call by itself; 0 if nothing is short.")
    closes = CloseSerializer(many=True, help_text="Send each to `positions/{contract}/close`.")
    fees = Vnd(help_text="Of the closes, with taxes.")
    after_closes = StandingSerializer(help_text="It has a shortfall if closing cannot end the call.")
    obstacles = ObstacleSerializer(many=True, help_text="Why a position cannot be closed now.")
    is_closing = s.BooleanField(help_text="A closing market order has yet to fill, so no close is offered.")


class MovingSerializer(ApiSerializer):
    contract = s.CharField(max_length=16, default="", help_text="Move only this contract's price.")
    by_side = s.BooleanField(default=False, help_text="A negative move is against every position.")


class MovedPriceSerializer(ApiSerializer):
    contract = s.CharField()
    price = Price()


class PriceMoveSerializer(ApiSerializer):
    percent = Number()
    prices = MovedPriceSerializer(many=True)
    equity_change = Vnd()
    account = StandingSerializer(source="figures")
