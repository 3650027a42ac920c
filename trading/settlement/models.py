from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.triggers import append_only
from accounts.customers.models import Account


class DayClose(models.Model):
    trade_date = models.DateField(_("trade date"), unique=True)
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)
    missing_prices = models.JSONField(_("missing settlement prices"), default=list, blank=True)

    class Meta:
        verbose_name = _("day close")
        verbose_name_plural = _("day closes")

    def __str__(self) -> str:
        return str(self.trade_date)


class Statement(models.Model):
    """An account's day, in VND. Only days with trades or positions are stored; the ledger gives the rest."""

    account = models.ForeignKey(Account, models.PROTECT, db_index=False, verbose_name=_("account"))
    trade_date = models.DateField(_("trade date"))
    opening_balance = models.BigIntegerField(_("opening balance"))
    deposits = models.BigIntegerField(_("deposits"))
    withdrawals = models.BigIntegerField(_("withdrawals"))
    fees = models.BigIntegerField(_("fees"))
    realized_pnl = models.BigIntegerField(_("realised P&L"))
    closing_balance = models.BigIntegerField(_("closing balance"))
    daily_pnl = models.BigIntegerField(_("day's P&L"), default=0)
    positions = models.JSONField(default=list)
    """Those open at the day's end: `contract`, `quantity` and `settlement_price`."""

    class Meta:
        verbose_name = _("statement")
        verbose_name_plural = _("statements")
        constraints = [models.UniqueConstraint(name="one_statement_a_day", fields=["account", "trade_date"])]
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.trade_date)
