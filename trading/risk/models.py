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

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, verbose_name=_("account"))
    trade_date = models.DateField(_("trade date"))
    time = models.DateTimeField(_("time"))
    due = models.DateTimeField(_("due"))
    amount = models.BigIntegerField(_("amount"))
    """The shortfall when the call was made, reopened or last escalated."""
    level = models.CharField(_("worst level told"), max_length=10, choices=LEVELS)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    ended_at = models.DateTimeField(_("ended"), null=True, blank=True)

    class Meta:
        verbose_name = _("margin call")
        verbose_name_plural = _("margin calls")
        constraints = [
            models.UniqueConstraint(name="one_call_a_day", fields=["account", "trade_date"]),
            models.UniqueConstraint(
                name="one_open_call", fields=["account"], condition=models.Q(status="open")
            ),
        ]
        triggers = [pgtrigger.Protect(name="kept", operation=pgtrigger.Delete)]

    def __str__(self) -> str:
        return f"#{self.pk}"
