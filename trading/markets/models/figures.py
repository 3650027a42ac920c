"""Dated figures. History is never rewritten: a later row for the same date corrects an earlier one."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.triggers import append_only

_EXACT: dict[str, Any] = {"max_digits": 14, "decimal_places": 4}


class Dated(models.Model):
    effective_from = models.DateField(_("in force from"))
    source = models.CharField(_("source"), max_length=200)

    class Meta:
        abstract = True
        triggers = append_only()

    def __str__(self) -> str:
        return str(self.effective_from)


class InitialMargin(Dated):
    product = models.CharField(_("product"), max_length=8)
    amount = models.DecimalField(_("per lot, in the product's currency"), **_EXACT)

    class Meta(Dated.Meta):
        verbose_name = _("initial margin")
        verbose_name_plural = _("initial margins")


class TradingFee(Dated):
    product = models.CharField(_("product"), max_length=8)
    total = models.PositiveIntegerField(_("fee"))
    exchange = models.PositiveIntegerField(_("of which owed to MXV"))

    class Meta(Dated.Meta):
        verbose_name = _("fee")
        verbose_name_plural = _("fees")


class PriceLimit(Dated):
    KINDS = {
        "amount": _("In the quote unit"),
        "percent": _("Percent of the settlement price"),
        "dynamic": _("Dynamic, with no daily band"),
        "none": _("No limit"),
    }
    EXEMPTIONS = {
        "delivery": _("From two business days before the contract month"),
        "current_month": _("In the contract month"),
        "last_day": _("On the last trading day"),
    }

    product = models.CharField(_("product"), max_length=8)
    kind = models.CharField(_("kind"), max_length=8, choices=KINDS)
    size = models.DecimalField(_("limit"), **_EXACT)
    exemption = models.CharField(_("lifted"), max_length=16, choices=EXEMPTIONS, blank=True)

    class Meta(Dated.Meta):
        verbose_name = _("price limit")
        verbose_name_plural = _("price limits")


class CurrencyRate(Dated):
    currency = models.CharField(_("currency"), max_length=3)
    conversion = models.DecimalField(_("conversion rate"), **_EXACT)
    profit = models.DecimalField(_("payment rate for a profit"), **_EXACT)
    loss = models.DecimalField(_("payment rate for a loss"), **_EXACT)

    class Meta(Dated.Meta):
        verbose_name = _("exchange rate")
        verbose_name_plural = _("exchange rates")


class RiskPolicy(Dated):
    individual_factor = models.DecimalField(_("factor for individuals"), **_EXACT)
    organization_factor = models.DecimalField(_("factor for organisations"), **_EXACT)
    call_percent = models.DecimalField(_("Call level"), **_EXACT)
    cancel_percent = models.DecimalField(_("Cancel level"), **_EXACT)
    liquidate_percent = models.DecimalField(_("Liquidation level"), **_EXACT)
    order_limit_lots = models.PositiveIntegerField(_("order limit"))
    position_limit_lots = models.PositiveIntegerField(_("position limit"))

    class Meta(Dated.Meta):
        verbose_name = _("risk policy")
        verbose_name_plural = _("risk policies")


BY_TABLE: dict[str, type[Dated]] = {
    "margins": InitialMargin,
    "fees": TradingFee,
    "limits": PriceLimit,
    "rates": CurrencyRate,
    "policy": RiskPolicy,
}
