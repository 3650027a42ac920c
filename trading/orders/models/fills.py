import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from trading.orders import labels
from trading.orders.models.orders import PRICE, Order
from trading.orders.terms import Side
from trading.positions.replay import Trade


class Fill(models.Model):
    """A trade, or the reversal of one: the same lots and price on the other side, with the fee given back."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    order = models.ForeignKey(
        Order, models.PROTECT, db_index=False, related_name="fills", verbose_name=_("order")
    )
    execution_id = models.CharField(_("id at the exchange"), max_length=128)
    contract = models.CharField(_("contract"), max_length=16)
    side = models.CharField(_("side"), max_length=4, choices=labels.SIDES)
    quantity = models.PositiveIntegerField(_("quantity"))
    price = models.DecimalField(_("price"), **PRICE)
    time = models.DateTimeField(_("time"))
    trade_date = models.DateField(_("trade date"))
    currency = models.CharField(_("currency"), max_length=3)
    realized_pnl = models.DecimalField(_("realised P&L"), max_digits=26, decimal_places=8)
    """In `currency`. Until it is posted, the day close may move some between a position's fills."""
    fee = models.BigIntegerField(_("fee"))
    exchange_fee = models.BigIntegerField(_("of which owed to MXV"))
    tax = models.BigIntegerField(_("taxes"), default=0)
    locked_until = models.DateField(null=True, blank=True)
    """An LME contract's prompt date, before which its profit cannot be withdrawn."""
    reverses = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="reversal")
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="replacement")
    """The reversed fill whose place this one takes in the first-in, first-out queue."""
    posted_on = models.DateField(_("posted on"), null=True, blank=True)
    """The day close that took its fee and P&L to the ledger."""

    class Meta:
        verbose_name = _("fill")
        verbose_name_plural = _("fills")
        constraints = [
            models.UniqueConstraint(
                name="booked_once", fields=["order", "execution_id"], condition=models.Q(reverses=None)
            )
        ]
        indexes = [
            models.Index(name="unposted_fills", fields=["account"], condition=models.Q(posted_on=None)),
            models.Index(
                name="locked_fills",
                fields=["account", "locked_until"],
                condition=models.Q(locked_until__isnull=False),
            ),
        ]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(name="as_traded", exclude=["posted_on", "realized_pnl"]),
            pgtrigger.Protect(
                name="posted_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__posted_on__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.execution_id

    @property
    def lots(self) -> int:
        return Side(self.side).sign * self.quantity

    @property
    def kind(self) -> str:
        return "reversal" if self.reverses_id else "correction" if self.replaces_id else "trade"

    @property
    def trade(self) -> Trade:
        return Trade(self.id, self.lots, self.price, self.reverses_id, self.replaces_id)


class Correction(models.Model):
    """Why a trade was undone: the record from which MXV is told (Art. 31.4, 32)."""

    class Kind(models.TextChoices):
        CANCELLED = "cancelled", _("Cancelled by the exchange")
        CORRECTED = "corrected", _("Corrected by the exchange")
        ERROR = "error", _("The member's error")
        FINAL = "final", _("Final settlement price corrected")

    kind = models.CharField(_("kind"), max_length=9, choices=Kind)
    order = models.ForeignKey(Order, models.PROTECT, related_name="corrections", verbose_name=_("order"))
    execution_id = models.CharField(_("id at the exchange"), max_length=128)
    refers_to = models.CharField(_("id of the trade"), max_length=128)
    quantity = models.PositiveIntegerField(_("new quantity"), default=0)
    price = models.DecimalField(_("new price"), null=True, blank=True, **PRICE)
    fill = models.OneToOneField(Fill, models.PROTECT, null=True, blank=True, verbose_name=_("fill"))
    """The fill that it reversed. Empty while the exchange's word has come and the trade itself has not."""
    moved_to = models.ForeignKey(Account, models.PROTECT, null=True, blank=True, verbose_name=_("moved to"))
    reason = models.TextField(_("reason"), blank=True)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("entered by"),
    )
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("trade correction")
        verbose_name_plural = _("trade corrections")
        constraints = [models.UniqueConstraint(name="corrected_once", fields=["order", "execution_id"])]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="applied_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__fill__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.get_kind_display()
