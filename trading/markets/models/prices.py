from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from trading.markets.checks.holds import Doubt, Kind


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
    entered = models.BooleanField(_("entered by staff"), db_default=True)
    """No feed revises such a price. One of unknown origin counts as entered."""

    class Meta:
        verbose_name = _("settlement price")
        verbose_name_plural = _("settlement prices")
        constraints = [
            models.UniqueConstraint(name="one_settlement_a_day", fields=["contract", "trade_date"])
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.trade_date}"


_KINDS = {
    Kind.MARKET.value: _("Market price"),
    Kind.SETTLEMENT.value: _("Settlement price"),
    Kind.BAND.value: _("Price band"),
    Kind.REVISION.value: _("Revised settlement price"),
}
_DOUBTS = {
    Doubt.BAND.value: _("Outside the band"),
    Doubt.JUMP.value: _("Far from the last good price"),
    Doubt.UNIT.value: _("Looks like another unit, or a missing price"),
    Doubt.BOOK.value: _("At odds with its own bid and ask"),
    Doubt.DATE.value: _("Wrongly dated"),
    Doubt.ENTERED.value: _("Differs from the price that staff entered"),
    Doubt.CLOSED.value: _("Came after the day had closed"),
}


class HeldPrice(models.Model):
    """A feed's price that was not used, as staff see it."""

    class Status(models.TextChoices):
        HELD = "held", _("Held")
        OVER = "over", _("No longer held")
        ACCEPTED = "accepted", _("Accepted")
        DISMISSED = "dismissed", _("Dismissed")

    contract = models.CharField(_("contract"), max_length=16)
    kind = models.CharField(_("kind"), max_length=10, choices=_KINDS)
    reason = models.CharField(_("reason"), max_length=7, choices=_DOUBTS)
    price = models.DecimalField(_("the feed's price"), max_digits=18, decimal_places=8)
    """Of a band, its lower limit."""
    band_high = models.DecimalField(_("upper limit"), max_digits=18, decimal_places=8, null=True, blank=True)
    price_in_use = models.DecimalField(
        _("price in use"), max_digits=18, decimal_places=8, null=True, blank=True
    )
    trade_date = models.DateField(_("trade date"), null=True, blank=True)
    """Of a settlement price."""
    time = models.DateTimeField(_("time"))
    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.HELD)
    ended_at = models.DateTimeField(_("ended"), null=True, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("decided by"),
    )

    class Meta:
        verbose_name = _("held price")
        verbose_name_plural = _("held prices")
        indexes = [models.Index(name="held_prices_by_status", fields=["status", "ended_at"])]
        constraints = [
            models.UniqueConstraint(
                name="one_hold_of_a_kind",
                fields=["contract", "kind"],
                condition=models.Q(status="held") & ~models.Q(kind="revision"),
            ),
            models.UniqueConstraint(
                name="a_revision_is_shown_once",
                fields=["contract", "trade_date", "price"],
                condition=models.Q(kind="revision"),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.contract} #{self.pk}"

    @property
    def can_be_accepted(self) -> bool:
        """A revision takes two people, and a settlement price of a day to come cannot be right."""
        is_premature = self.kind == Kind.SETTLEMENT and self.reason == Doubt.DATE
        return self.status == self.Status.HELD and self.kind != Kind.REVISION and not is_premature

    @property
    def can_be_dismissed(self) -> bool:
        """A held market price keeps its contract stale, so its alarm stays."""
        return self.status == self.Status.HELD and self.kind != Kind.MARKET
