from django.db import models

from accounts.customers.models import Account


class Preference(models.Model):
    account = models.ForeignKey(Account, models.PROTECT, db_index=False, related_name="+")
    name = models.CharField(max_length=40)
    value = models.TextField()
    """JSON that only the screen interprets. It is kept as text, since `jsonb` refuses some strings."""

    class Meta:
        constraints = [models.UniqueConstraint(name="one_preference_a_name", fields=["account", "name"])]

    def __str__(self) -> str:
        return self.name
