import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core import exact_json
from accounts.customers.models import Account
from trading.orders.models import Order
from trading.phone_orders import spelling


class PhoneOrder(models.Model):
    """An instruction that a customer gave to staff, by phone or otherwise. Only its review ever changes."""

    class Act(models.TextChoices):
        ORDER = "order", _("New order")
        AMEND = "amend", _("Amendment")
        CANCEL = "cancel", _("Cancellation")
        FLATTEN = "flatten", _("Flatten the account")
        QUOTE_ORDER = "quote_order", _("Quote order")
        DELIVERY = "delivery", _("Register for delivery")

    class Channel(models.TextChoices):
        PHONE = "phone", _("Phone")
        EMAIL = "email", _("E-mail")
        MESSAGE = "message", _("Text message")
        PAPER = "paper", _("Order slip")

    class Status(models.TextChoices):
        UNCONFIRMED = "unconfirmed", _("Awaiting the customer")
        CONFIRMED = "confirmed", _("Confirmed by the customer")
        DISPUTED = "disputed", _("Disputed")
        RESOLVED = "resolved", _("Dispute answered")

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    key = models.CharField(max_length=64)
    act = models.CharField(_("kind"), max_length=11, choices=Act)
    order = models.ForeignKey(Order, models.PROTECT, null=True, verbose_name=_("order"))
    terms = models.JSONField(encoder=exact_json.Encoder, decoder=exact_json.Decoder)
    """As the customer gave them. The order's own may change later."""
    channel = models.CharField(_("given by"), max_length=7, choices=Channel, blank=True)
    """Empty, like `reference`, if a program entered the order and did not say."""
    reference = models.CharField(_("caller and recording"), max_length=200, blank=True)
    words = models.TextField(_("the customer's words"), blank=True)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("taken by")
    )

    status = models.CharField(_("status"), max_length=11, choices=Status, default=Status.UNCONFIRMED)
    reviewed_at = models.DateTimeField(_("reviewed by the customer"), null=True)
    reviewed_from = models.CharField(_("device"), max_length=160, blank=True)
    objection = models.TextField(_("the customer's objection"), blank=True)
    answer = models.TextField(_("our answer"), blank=True)
    resolved_at = models.DateTimeField(_("answered"), null=True)
    resolved_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("answered by")
    )

    class Meta:
        verbose_name = _("phone order")
        verbose_name_plural = _("phone orders")
        default_permissions = ["change", "view"]
        constraints = [models.UniqueConstraint(name="phone_order_is_taken_once", fields=["account", "key"])]
        indexes = [models.Index(name="phone_orders_by_status", fields=["status"])]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(
                name="instruction_is_final",
                fields=["account", "act", "order", "terms", "channel", "reference", "words", "time", "by"],
            ),
            pgtrigger.Protect(
                name="review_is_final",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__status__in=["confirmed", "resolved"]),
            ),
        ]

    def __str__(self) -> str:
        return f"#{self.pk}"

    @property
    def summary(self) -> str:
        return spelling.describe(self.terms)
