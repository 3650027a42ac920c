from django.db import models
from django.utils.translation import gettext_lazy as _


class LastQuote(models.Model):
    """A recent copy of each quote, so that positions keep their marks when Redis is lost."""

    contract = models.CharField(max_length=16, primary_key=True)
    quote = models.TextField()

    def __str__(self) -> str:
        return self.contract


class SettlementPrice(models.Model):
    contract = models.CharField(_("contract"), max_length=16)
    trade_date = models.DateField(_("trade date"))
    price = models.DecimalField(_("price"), max_digits=18, decimal_places=8)

    class Meta:
        verbose_name = _("settlement price")
        verbose_name_plural = _("settlement prices")
        constraints = [
            models.UniqueConstraint(name="one_settlement_a_day", fields=["contract", "trade_date"])
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.trade_date}"
