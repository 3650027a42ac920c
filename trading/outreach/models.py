from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only
from trading.risk.models import MarginCall


class PhoneCall(models.Model):
    """A call that staff made to a customer about a margin call."""

    class Outcome(models.TextChoices):
        WILL_DEPOSIT = "will_deposit", _("Will deposit")
        WILL_CLOSE = "will_close", _("Will close positions")
        TOLD = "told", _("Told, promised nothing")
        NO_ANSWER = "no_answer", _("No answer")
        WRONG_NUMBER = "wrong_number", _("Wrong or dead number")

    margin_call = models.ForeignKey(
        MarginCall, models.PROTECT, related_name="phone_calls", verbose_name=_("margin call")
    )
    phone = models.CharField(_("phone"), max_length=20)
    outcome = models.CharField(_("outcome of the call"), max_length=12, choices=Outcome)
    note = models.TextField(_("staff note"), blank=True)
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("staff")
    )

    class Meta:
        verbose_name = _("phone call")
        verbose_name_plural = _("phone calls")
        default_permissions = ["add", "view"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"#{self.pk}"
