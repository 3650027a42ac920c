import pgtrigger
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from trading.positions.margin import Level

LEVELS = {
    Level.OK.value: _("In order"),
    Level.CALL.value: _("Call level"),
    Level.CANCEL.value: _("Cancel level"),
    Level.LIQUIDATE.value: _("Liquidation level"),
}


class MarginCall(models.Model):
    class Status(models.TextChoices):
        OPEN = "open", _("Outstanding")
        MET = "met", _("Met")
        LIQUIDATED = "liquidated", _("Liquidated")

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    trade_date = models.DateField(_("trade date"))
    time = models.DateTimeField(_("time"))
    due = models.DateTimeField(_("due"))
    amount = models.BigIntegerField(_("amount"))
    """The shortfall when the call was made, reopened or last escalated."""
    level = models.CharField(_("worst level told"), max_length=10, choices=LEVELS)
    standing = models.CharField(max_length=10, choices=LEVELS, default=Level.OK.value)
    """The level at which the account was last assessed."""
    closes_from = models.DateTimeField(_("forced close from"), null=True, blank=True)
    """When the customer's time at the liquidation level runs out."""
    forced_from = models.DateTimeField(null=True, blank=True)
    """When the day closes would bring a forced close, if the account is short at each."""
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    ended_at = models.DateTimeField(_("ended"), null=True, blank=True)

    class Meta:
        verbose_name = _("margin call")
        verbose_name_plural = _("margin calls")
        constraints = [
            models.UniqueConstraint(
                name="one_call_a_day",
                fields=["account", "trade_date"],
                condition=~models.Q(status="liquidated"),
            ),
            models.UniqueConstraint(
                name="one_open_call", fields=["account"], condition=models.Q(status="open")
            ),
        ]
        triggers = [pgtrigger.Protect(name="kept", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"#{self.pk}"


class Deficit(models.Model):
    """What a customer with no positions owes, until it is paid (Art. 40.2)."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    amount = models.BigIntegerField(_("amount"))
    time = models.DateTimeField(_("time"))
    paid_at = models.DateTimeField(_("paid"), null=True, blank=True)

    class Meta:
        verbose_name = _("deficit")
        verbose_name_plural = _("deficits")
        constraints = [
            models.UniqueConstraint(
                name="one_open_deficit", fields=["account"], condition=models.Q(paid_at=None)
            )
        ]
        triggers = [pgtrigger.Protect(name="kept", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"#{self.pk}"


class Reminder(models.Model):
    """A record that a one-time notice was sent, so that it is not sent again."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False)
    subject = models.CharField(max_length=64)

    class Meta:
        constraints = [models.UniqueConstraint(name="reminded_once", fields=["subject", "account"])]

    def __str__(self) -> str:
        return self.subject
