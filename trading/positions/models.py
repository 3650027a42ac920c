from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from trading.positions.fifo import Lots


class Position(models.Model):
    """An account's open lots in one contract. It can be rebuilt from the fills, and is deleted when flat."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, verbose_name=_("account"))
    contract = models.CharField(_("contract"), max_length=16, db_index=True)
    lots = models.IntegerField(_("lots"))
    cost = models.DecimalField(max_digits=26, decimal_places=8)
    """The sum of open price times signed lots."""
    queue = models.JSONField(default=list)
    """Pairs of signed lots and price, oldest first. Prices are strings, as JSON's numbers are floats."""
    delivery_lots = models.PositiveIntegerField(_("registered for delivery"), default=0)
    forced = models.BooleanField(default=False)
    """A forced close is trading it just now, so the customer may not."""

    class Meta:
        verbose_name = _("position")
        verbose_name_plural = _("positions")
        constraints = [
            models.UniqueConstraint(name="one_position_per_contract", fields=["account", "contract"]),
            models.CheckConstraint(name="position_is_open", condition=~models.Q(lots=0)),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.lots:+}"

    @property
    def open_lots(self) -> list[Lots]:
        return [Lots(quantity, Decimal(price)) for quantity, price in self.queue]
