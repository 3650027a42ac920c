from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core.db.triggers import append_only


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
