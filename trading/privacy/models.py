from datetime import date

import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from accounts.onboarding.models import Application


class DataRequest(models.Model):
    """A request about personal data: a customer's, an applicant's, or that of somebody who is neither."""

    class Kind(models.TextChoices):
        ACCESS = "access", _("A copy of the data")
        CORRECTION = "correction", _("Correction of the data")
        WITHDRAWAL = "withdrawal", _("Withdrawal of consent")
        ERASURE = "erasure", _("Erasure of the data")

    class Status(models.TextChoices):
        RECEIVED = "received", _("To be acknowledged")
        ACKNOWLEDGED = "acknowledged", _("In progress")
        DONE = "done", _("Carried out")
        REFUSED = "refused", _("Refused")

    account = models.ForeignKey(Account, models.PROTECT, null=True, verbose_name=_("account"))
    application = models.ForeignKey(Application, models.PROTECT, null=True, verbose_name=_("application"))
    contact = models.CharField(_("who asked, and how to reach them"), max_length=200, blank=True)
    kind = models.CharField(_("kind"), max_length=10, choices=Kind)
    text = models.TextField(_("what is asked"), blank=True)
    received_on = models.DateField(_("received on"))
    acknowledge_by = models.DateField(_("acknowledge by"))
    due = models.DateField(_("carry out by"))
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("entered by")
    )
    status = models.CharField(_("status"), max_length=12, choices=Status, default=Status.RECEIVED)
    acknowledged_at = models.DateTimeField(_("acknowledged"), null=True)
    answer = models.TextField(_("our answer"), blank=True)
    closed_at = models.DateTimeField(_("answered"), null=True)
    closed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("answered by")
    )

    class Meta:
        verbose_name = _("request about personal data")
        verbose_name_plural = _("requests about personal data")
        default_permissions = ["change", "view"]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="answered_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__closed_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"#{self.pk}"

    @property
    def next_deadline(self) -> date | None:
        if self.closed_at:
            return None
        return self.due if self.acknowledged_at else min(self.acknowledge_by, self.due)

    @property
    def needs_erasing(self) -> bool:
        """It asks for an erasure, and is about somebody whose data the portal holds."""
        return self.kind == self.Kind.ERASURE and bool(self.account_id or self.application_id)
