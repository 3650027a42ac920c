from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from trading.orders.models.orders import PRICE, Order


class BracketChange(models.Model):
    """A change of an order's own exits. The exchange never sees it, so no instruction records it."""

    class Exit(models.TextChoices):
        TAKE_PROFIT = "take_profit", _("Take profit")
        STOP_LOSS = "stop_loss", _("Stop loss")

    order = models.ForeignKey(Order, models.PROTECT, related_name="bracket_changes")
    exit = models.CharField(_("kind"), max_length=11, choices=Exit)
    old_price = models.DecimalField(_("old price"), null=True, **PRICE)
    new_price = models.DecimalField(_("new price"), null=True, **PRICE)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, db_index=False, related_name="+", verbose_name=_("by")
    )
    time = models.DateTimeField(_("time"))

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.order} {self.exit}"
