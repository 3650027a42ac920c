from rest_framework import serializers as s

from portal.api.fields import Number, Price, Shape, choice
from trading.alerts.models import Alert


class WatchShape(Shape):
    contract = s.CharField(max_length=16)


class WatchlistShape(Shape):
    contracts = s.ListField(child=s.CharField(), help_text="In the order in which they were added.")


class NewAlertShape(Shape):
    contract = s.CharField(max_length=16)
    direction = choice(Alert.Direction.values, help_text="The price itself counts as reached.")
    price = Number()


class AlertShape(NewAlertShape):
    id = s.IntegerField()
    price = Price()
    status = choice(Alert.Status.values)
    time = s.DateTimeField()
    fired_at = s.DateTimeField(allow_null=True)
    fired_price = Price(allow_null=True)
