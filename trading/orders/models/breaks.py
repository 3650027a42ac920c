from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from trading.orders.models.orders import Order


class Break(models.Model):
    """Something on which we and the exchange disagree. Staff look into it; nothing mends it silently."""

    class Kind(models.TextChoices):
        UNKNOWN_ORDER = "unknown_order", _("The exchange reports an order that we did not send")
        OVERFILL = "overfill", _("The exchange filled more than was ordered")
        MISMATCH = "mismatch", _("The exchange's report differs from the order")
        MISSING_FILLS = "missing_fills", _("The exchange reports more lots than it has sent fills for")
        FORGOTTEN = "forgotten", _("The exchange no longer knows an order that it accepted")
        OVERCLOSED = "overclosed", _("A closing or paired order traded before it could be withdrawn")
        UNPROTECTED = "unprotected", _("The exchange refused what the portal asked to protect a position")
        CORRECTION = "correction", _("The exchange changed a trade that is not on the account")
        UNREADABLE = "unreadable", _("A message from the exchange could not be booked")
        RECONCILIATION = "reconciliation", _("MXV's file differs from our books")
        RESTATED = "restated", _("A forced close rested on a settlement price that was restated")

    kind = models.CharField(_("kind"), max_length=16, choices=Kind)
    key = models.CharField(max_length=64)
    order = models.ForeignKey(Order, models.PROTECT, null=True, blank=True, verbose_name=_("order"))
    evidence = models.TextField(_("evidence"))
    time = models.DateTimeField(_("time"))
    resolved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("resolved by"),
    )
    resolution = models.TextField(_("resolution"), blank=True)

    class Meta:
        verbose_name = _("break")
        verbose_name_plural = _("breaks")
        constraints = [models.UniqueConstraint(name="one_break_per_cause", fields=["kind", "key"])]

    def __str__(self) -> str:
        return self.get_kind_display()
