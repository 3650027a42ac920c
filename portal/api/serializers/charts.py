from datetime import datetime

from django.utils.translation import gettext as _
from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, Moment, Number, Price, Vnd, choice
from portal.api.serializers.orders import MAX_LOTS
from trading.charts.bars import INTERVALS


class BarQuerySerializer(ApiSerializer):
    interval = choice(INTERVALS, default="1m")
    limit = s.IntegerField(min_value=1, max_value=500, default=300)
    before = Moment(required=False, help_text="Only bars that start before this.")
    continuous = s.BooleanField(
        default=False, help_text="Go back through the product's earlier months. Prices are not adjusted."
    )

    def validate_before(self, value: datetime) -> datetime:
        if not 2000 <= value.year < 3000:
            raise s.ValidationError(_("Give a time in the years 2000 to 2999."))
        return value


class BarSerializer(ApiSerializer):
    time = s.DateTimeField(help_text="Its start. From `1d` up, midnight in Vietnam; a week starts on Monday.")
    open = Price()
    high = Price()
    low = Price()
    close = Price()
    volume = s.IntegerField()


class BarsSerializer(ApiSerializer):
    results = BarSerializer(many=True)
    next = s.URLField(allow_null=True, help_text="The older ones.")


class EquitySerializer(ApiSerializer):
    trade_date = s.DateField()
    balance = Vnd()
    equity = Vnd()


class StakesQuerySerializer(ApiSerializer):
    lots = s.ListField(
        child=s.IntegerField(min_value=-MAX_LOTS, max_value=MAX_LOTS),
        max_length=50,
        default=list,
        help_text="Trades to try, each by itself. A sale is negative.",
    )


class StakesSerializer(ApiSerializer):
    quantity = s.IntegerField(help_text="The lots held, signed.")
    cost = Number(help_text="The sum of their open prices, signed.")
    point_value = Number(help_text="VND that a long lot gains when the price rises by 1.")
    charges = Vnd(help_text="Fees and tax on one lot traded.")
    required_margins = s.DictField(child=Vnd(), help_text="The account's, after each trade in `lots`.")
