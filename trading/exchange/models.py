from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from trading.exchange.symbols import Dialect


class FixMessage(models.Model):
    """The order session's traffic but for heartbeats, with secrets masked. Times are the wall clock's."""

    time = models.DateTimeField(_("time"))
    incoming = models.BooleanField(_("from the exchange"))
    type = models.TextField(_("kind"))
    ref = models.TextField(_("reference"))
    text = models.TextField(_("text"))

    class Meta:
        verbose_name = _("FIX message")
        verbose_name_plural = _("FIX messages")
        indexes = [models.Index(name="messages_by_ref", fields=["ref"])]
        triggers = append_only()

    def __str__(self) -> str:
        return f"35={self.type} {self.ref}"


class ProductSymbol(models.Model):
    """What a counterparty calls a product, and how it scales its prices. A product's newest row counts."""

    DIALECTS = [(Dialect.PLAIN.value, "FIX"), (Dialect.CQG.value, "CQG")]

    dialect = models.CharField(_("counterparty"), max_length=5, choices=DIALECTS)
    product = models.CharField(_("product"), max_length=8)
    symbol = models.CharField(_("symbol"), max_length=32)
    price_factor = models.DecimalField(_("price factor"), max_digits=9, decimal_places=4)
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("product symbol")
        verbose_name_plural = _("product symbols")
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.product} = {self.symbol}"


class FixSession(models.Model):
    """The sequence numbers of an order session that keeps them. `fix.sequence` says how exact they are."""

    name = models.TextField(unique=True)
    next_outgoing = models.BigIntegerField(default=1)
    next_incoming = models.BigIntegerField(default=1)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name
