from rest_framework import serializers as s

from portal.api.fields import ApiSerializer, Number, Price, choice
from trading.alerts.models import Alert


class WatchSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)


class WatchlistSerializer(ApiSerializer):
    contracts = s.ListField(child=s.CharField(), help_text="In the order in which they were added.")


class NewAlertSerializer(ApiSerializer):
    contract = s.CharField(max_length=16)
    direction = choice(Alert.Direction.values, help_text="The price itself counts as reached.")
    price = Number()


class AlertSerializer(NewAlertSerializer):
    id = s.IntegerField()
    price = Price()
    status = choice(Alert.Status.values)
    time = s.DateTimeField()
    fired_at = s.DateTimeField(allow_null=True)
    fired_price = Price(allow_null=True)
