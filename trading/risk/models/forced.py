import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from trading.orders.models import Order
from trading.risk.models.calls import MarginCall


class ForcedClose(models.Model):
    """A decision to close positions for a customer (Art. 40). What to trade is worked out at each step."""

    class Ground(models.TextChoices):
        MARGIN = "margin", _("Under the liquidation level")
        DAYS = "days", _("Short of margin at several day closes")
        OVERDUE = "overdue", _("A margin call is overdue")
        EXPIRY = "expiry", _("MXV's deadline before expiry")
        DELIVERY_LIMIT = "delivery_limit", _("Past the delivery limit")
        VIOLATION = "violation", _("A breach of the rules or the law")
        AUTHORITY = "authority", _("Ordered by MXV or a state authority")

    class Status(models.TextChoices):
        AWAITING = "awaiting", _("Awaiting a risk officer")
        RUNNING = "running", _("Under way")
        DONE = "done", _("Done")
        LAPSED = "lapsed", _("No longer needed")

    class Obstacle(models.TextChoices):
        LINK = "link", _("The exchange link is down")
        DOUBT = "doubt", _("An order in the contract is in doubt: see its break")
        STALE = "stale", _("A price is out of date")
        SHUT = "shut", _("The market is shut or halted")
        LOCKED = "locked", _("The market is locked at its limit")
        REJECTED = "rejected", _("The last order did not fill")
        QUOTE = "quote", _("It needs a quote order")
        DELISTED = "delisted", _("The contract no longer trades")

    FOR_MARGIN = (Ground.MARGIN, Ground.DAYS, Ground.OVERDUE)
    ACTIVE = (Status.AWAITING, Status.RUNNING)

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    ground = models.CharField(_("ground"), max_length=14, choices=Ground)
    call = models.ForeignKey(MarginCall, models.PROTECT, null=True, blank=True, related_name="forced_closes")
    contract = models.CharField(_("contract"), max_length=16, blank=True)
    """Empty for every position."""
    keep_lots = models.PositiveIntegerField(_("lots to leave open"), default=0)
    reason = models.CharField(_("reason"), max_length=200, blank=True)
    status = models.CharField(_("status"), max_length=8, choices=Status)
    obstacle = models.CharField(_("waiting, because"), max_length=8, choices=Obstacle, blank=True)
    called_off = models.BooleanField(_("called off"), default=False)
    """Its ground has fallen away, so it ends as soon as its orders have."""
    orders = models.ManyToManyField(Order, related_name="+")
    time = models.DateTimeField(_("time"))
    next_try_at = models.DateTimeField()
    ended_at = models.DateTimeField(_("ended"), null=True, blank=True)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("decided by"),
    )

    class Meta:
        verbose_name = _("forced close")
        verbose_name_plural = _("forced closes")
        constraints = [
            models.UniqueConstraint(
                name="one_forced_close_per_ground",
                fields=["account", "ground", "contract"],
                condition=models.Q(status__in=["awaiting", "running"]),
            )
        ]
        triggers = [pgtrigger.Protect(name="kept", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"#{self.pk}"


class QuoteOrder(models.Model):
    """A request to close an LME position that has left the screen (Art. 25.2, 28.5)."""

    class Status(models.TextChoices):
        REQUESTED = "requested", _("Awaiting a price")
        FILLED = "filled", _("Done")
        DECLINED = "declined", _("Not made")

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    contract = models.CharField(_("contract"), max_length=16)
    quantity = models.PositiveIntegerField(_("lots"))
    forced_close = models.ForeignKey(
        ForcedClose, models.PROTECT, null=True, blank=True, verbose_name=_("forced close")
    )
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.REQUESTED)
    order = models.OneToOneField(Order, models.PROTECT, null=True, blank=True, verbose_name=_("order"))
    reason = models.CharField(_("reason"), max_length=200, blank=True)
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("quote order")
        verbose_name_plural = _("quote orders")
        constraints = [
            models.UniqueConstraint(
                name="one_open_quote_order",
                fields=["account", "contract"],
                condition=models.Q(status="requested"),
            )
        ]
        triggers = [pgtrigger.Protect(name="kept", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"#{self.pk}"
