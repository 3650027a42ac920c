from datetime import datetime

from django.utils.translation import gettext as _
from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, Moment, Price, Vnd, choice
from trading.charts.bars import INTERVALS


class BarQuerySerializer(ApiSerializer):
    interval = choice(INTERVALS, default="1m")
    limit = s.IntegerField(min_value=1, max_value=500, default=300)
    before = Moment(required=False, help_text="Only bars that start before this.")

    def validate_before(self, value: datetime) -> datetime:
        if not 2000 <= value.year < 3000:
            raise s.ValidationError(_("Give a time in the years 2000 to 2999."))
        return value


class BarSerializer(ApiSerializer):
    time = s.DateTimeField(help_text="Its start. For `1d`, the trade date's midnight in Vietnam.")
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
