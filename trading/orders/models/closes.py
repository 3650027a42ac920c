from django.db import models

from accounts.customers.models import Account


class CloseRequest(models.Model):
    """A request to close a position or flatten the account. It uses up its key even if it makes no order."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    client_order_id = models.CharField(max_length=96)
    asked = models.CharField(max_length=64)
    """What was asked for, to tell a repeat from a conflict."""

    class Meta:
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(name="one_close_per_id", fields=["account", "client_order_id"])
        ]

    def __str__(self) -> str:
        return self.client_order_id
