"""MXV's measures, and expansions of price limits."""

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from trading.markets.rulebook import CLOSING_ONLY, HALTED, NORMAL


class Measure(models.Model):
    """MXV's order on a product or the whole market (Art. 34, 42). It holds until a later one replaces it."""

    MODES = {HALTED: _("Halted"), CLOSING_ONLY: _("Closing orders only"), NORMAL: _("Normal trading")}

    product = models.CharField(_("product"), max_length=8, blank=True)
    mode = models.CharField(_("status"), max_length=12, choices=MODES)
    cancelled_orders = models.BooleanField(_("working orders cancelled"), default=False)
    time = models.DateTimeField(_("time"))
    reason = models.CharField(_("reason"), max_length=200)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )

    class Meta:
        verbose_name = _("halt or measure")
        verbose_name_plural = _("halts and measures")
        triggers = append_only()

    def __str__(self) -> str:
        return self.reason


class LimitExpansion(models.Model):
    """A change in an `Expansion`, worked out by the day close."""

    group = models.CharField(_("product"), max_length=16)
    effective_from = models.DateField(_("in force from"))
    raises = models.PositiveSmallIntegerField(_("times raised"))
    expanded_day = models.PositiveSmallIntegerField(_("day under the expanded limit"))

    class Meta:
        verbose_name = _("limit expansion")
        verbose_name_plural = _("limit expansions")
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.group} {self.effective_from}"
