from django.db import models
from django.utils import timezone

from trading.orders.models.orders import PRICE, Order


class Trail(models.Model):
    """The best price that a trailing stop has seen. It only ever improves, so it needs no account's lock."""

    order = models.OneToOneField(Order, models.PROTECT, primary_key=True, related_name="+")
    contract = models.CharField(max_length=16)
    side = models.CharField(max_length=4)
    best = models.DecimalField(**PRICE)
    # By the wall clock, as a quote's arrival is.
    since = models.DateTimeField(default=timezone.now)
    moved_at = models.DateTimeField(default=timezone.now)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"#{self.pk}"
