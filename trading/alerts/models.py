from django.db import models

from accounts.customers.models import Account


class Watch(models.Model):
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    symbol = models.CharField(max_length=16)
    """The contract's code; for an LME metal, the rolling symbol."""

    class Meta:
        constraints = [models.UniqueConstraint(name="watched_once", fields=["account", "symbol"])]

    def __str__(self) -> str:
        return self.symbol


class Alert(models.Model):
    class Direction(models.TextChoices):
        ABOVE = "above"
        BELOW = "below"

    class Status(models.TextChoices):
        WAITING = "waiting"
        FIRED = "fired"
        EXPIRED = "expired"

    account = models.ForeignKey(Account, models.PROTECT, related_name="+")
    contract = models.CharField(max_length=16)
    """An LME alert outlives the day's contract, and follows the 3-month price."""
    direction = models.CharField(max_length=5, choices=Direction)
    price = models.DecimalField(max_digits=18, decimal_places=8)
    status = models.CharField(max_length=7, choices=Status, default=Status.WAITING)
    time = models.DateTimeField()
    fired_at = models.DateTimeField(null=True)
    fired_price = models.DecimalField(max_digits=18, decimal_places=8, null=True)

    class Meta:
        indexes = [
            models.Index(
                name="waiting_alerts",
                fields=["contract", "direction", "price"],
                condition=models.Q(status="waiting"),
            )
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.direction} {self.price}"
