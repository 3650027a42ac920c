from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from accounts.customers.models import Account
from trading.orders.models.fills import Fill
from trading.orders.models.orders import PRICE, Order


class Break(models.Model):
    """Something on which we and the exchange disagree. Staff look into it; nothing mends it silently."""

    class Kind(models.TextChoices):
        UNKNOWN_ORDER = "unknown_order", _("The exchange reports an order that we did not send")
        OVERFILL = "overfill", _("The exchange filled more than was ordered")
        MISMATCH = "mismatch", _("The exchange's report differs from the order")
        MISSING_FILLS = "missing_fills", _("The exchange reports more lots than it has sent fills for")
        FORGOTTEN = "forgotten", _("The exchange no longer knows an order that it accepted")
        UNANSWERED = "unanswered", _("The exchange does not say what became of an order")
        ENDED_UNSEEN = "ended_unseen", _("An order had ended at the exchange, and no report of that came")
        ALTERED = "altered", _("The exchange changed or reopened an order, unasked")
        OVERCLOSED = "overclosed", _("A closing or paired order traded before it could be withdrawn")
        UNPROTECTED = "unprotected", _("The exchange refused what the portal asked to protect a position")
        CORRECTION = "correction", _("The exchange changed a trade that is not on the account")
        UNREADABLE = "unreadable", _("A message from the exchange could not be booked")
        RECONCILIATION = "reconciliation", _("MXV's file differs from our books")
        RESTATED = "restated", _("A forced close rested on a settlement price that was restated")

    STUCK = (Kind.MISSING_FILLS, Kind.FORGOTTEN, Kind.UNANSWERED, Kind.UNPROTECTED, Kind.UNREADABLE)
    """The kinds that can keep an order from ever ending by itself."""

    kind = models.CharField(_("kind"), max_length=16, choices=Kind)
    key = models.CharField(max_length=64)
    order = models.ForeignKey(Order, models.PROTECT, null=True, blank=True, verbose_name=_("order"))
    account = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, verbose_name=_("account"))
    evidence = models.TextField(_("evidence"))
    time = models.DateTimeField(_("time"))
    count = models.PositiveIntegerField(_("times seen"), default=1)
    last_time = models.DateTimeField(_("last seen"), null=True, blank=True)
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
        constraints = [
            models.UniqueConstraint(
                name="one_open_break_per_cause", fields=["kind", "key"], condition=models.Q(resolved_by=None)
            )
        ]
        indexes = [models.Index(name="breaks_by_cause", fields=["kind", "key"])]

    def __str__(self) -> str:
        return self.get_kind_display()


class StaffFill(models.Model):
    """Marks a fill that staff booked from a break, because no report of it came."""

    fill = models.OneToOneField(Fill, models.PROTECT, related_name="+")
    filled_by_then = models.PositiveIntegerField()
    """The order's filled lots at the exchange, as far as was known, with these."""
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    time = models.DateTimeField()

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.fill)


class LateReport(models.Model):
    """Lots of a reported trade that were not booked, because staff had booked them already."""

    staff_fill = models.ForeignKey(StaffFill, models.PROTECT, related_name="reports")
    execution_id = models.CharField(max_length=128)
    quantity = models.PositiveIntegerField()
    price = models.DecimalField(**PRICE)

    class Meta:
        default_permissions = ()
        triggers = append_only()

    def __str__(self) -> str:
        return self.execution_id
