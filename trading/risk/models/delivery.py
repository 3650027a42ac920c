from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account
from trading.orders.models import Fill


class DeliveryRegistration(models.Model):
    """How many lots of a position the customer has registered for delivery (Art.

    14). The latest row applies.
    """

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    contract = models.CharField(_("contract"), max_length=16)
    quantity = models.PositiveIntegerField(_("lots"))
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )

    class Meta:
        verbose_name = _("delivery registration")
        verbose_name_plural = _("delivery registrations")
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.contract} {self.quantity}"


class GoodsDelivery(models.Model):
    """Goods delivered and paid for (Art. 39.3). The fill ends the position at the invoice price."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    fill = models.OneToOneField(Fill, models.PROTECT, verbose_name=_("fill"))
    amount = models.BigIntegerField(_("amount"))
    """What the customer is paid; negative for a buyer."""
    reference = models.CharField(_("reference"), max_length=64)

    class Meta:
        verbose_name = _("delivery of goods")
        verbose_name_plural = _("deliveries of goods")
        constraints = [models.UniqueConstraint(name="delivered_once", fields=["account", "reference"])]
        triggers = append_only()

    def __str__(self) -> str:
        return self.reference
