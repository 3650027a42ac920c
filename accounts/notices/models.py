from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from accounts.core.triggers import append_only
from accounts.customers.models import Account
from accounts.notices import kinds


class Notice(models.Model):
    """A message in the portal. It is worded when read, in the reader's language."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    kind = models.CharField(_("kind"), max_length=32)
    values = models.JSONField()
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        triggers = append_only()

    def __str__(self) -> str:
        return self.subject

    @property
    def subject(self) -> str:
        return str(kinds.BY_NAME[self.kind].subject)

    @property
    def text(self) -> str:
        return wording.render(kinds.BY_NAME[self.kind].text, self.values)


class Delivery(models.Model):
    """A notice's e-mail: the outbox row until it is sent, and the member's proof afterwards.

    Its times are the wall clock's, as the mail server's are.
    """

    notice = models.OneToOneField(Notice, models.PROTECT, verbose_name=_("notice"))
    address = models.EmailField(_("e-mail"))
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    due_at = models.DateTimeField(_("next attempt"))
    sent_at = models.DateTimeField(_("sent"), null=True, blank=True)
    error = models.TextField(_("last error"), blank=True)

    class Meta:
        verbose_name = _("delivery")
        verbose_name_plural = _("deliveries")
        indexes = [
            models.Index(name="unsent_deliveries", fields=["due_at"], condition=models.Q(sent_at=None))
        ]

    def __str__(self) -> str:
        return self.address
