from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account


class WithdrawalWait(models.Model):
    """A change that a thief would make. Withdrawals wait until it is old enough, or staff have checked."""

    class Cause(models.TextChoices):
        PASSWORD = "password", _("Password changed or reset")
        SECOND_FACTOR = "second_factor", _("Two-step verification changed")
        CONTACT = "contact", _("Contact details changed")
        BANK_ACCOUNT = "bank_account", _("Bank account changed")

    account = models.ForeignKey(Account, models.PROTECT, related_name="waits")
    cause = models.CharField(_("cause"), max_length=16, choices=Cause)
    time = models.DateTimeField(_("time"))
    until = models.DateTimeField(_("withdrawals wait until"))
    old_email = models.EmailField(blank=True)
    old_phone = models.CharField(max_length=20, blank=True)
    checked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("checked by")
    )
    check_note = models.CharField(_("How it was verified"), max_length=200, blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return f"#{self.pk}"
