import pgtrigger
from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.core import wording

LONGEST_SUBJECT = 120
LONGEST_TEXT = 2000


class Announcement(models.Model):
    """A message from staff to many customers. Each gets a notice that holds only this row's id."""

    key = models.CharField(max_length=64, unique=True)
    product = models.CharField(_("product"), max_length=16, blank=True)
    """It goes to those who hold a position in this product. If empty, it goes to all."""
    subject_vi = models.CharField(_("subject in Vietnamese"), max_length=LONGEST_SUBJECT)
    text_vi = models.TextField(_("text in Vietnamese"))
    subject_en = models.CharField(_("subject in English"), max_length=LONGEST_SUBJECT)
    text_en = models.TextField(_("text in English"))
    time = models.DateTimeField(_("time"))
    by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("staff")
    )

    posted = models.PositiveIntegerField(_("shown to"), default=0)
    last_account_id = models.BigIntegerField(default=0)
    """Notices are posted in the order of the accounts' ids. The next batch starts after this one."""
    is_posted = models.BooleanField(default=False)
    mailed = models.PositiveIntegerField(_("passed to the mail"), default=0)
    last_notice_id = models.BigIntegerField(default=0)
    """Mail goes in the order of the notices' ids. The next message is for one after this."""
    is_stopped = models.BooleanField(default=False)
    finished_at = models.DateTimeField(_("finished"), null=True, blank=True)

    class Meta:
        verbose_name = _("announcement")
        verbose_name_plural = _("announcements")
        default_permissions = ["add", "view"]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.ReadOnly(
                name="as_sent",
                fields=["product", "subject_vi", "text_vi", "subject_en", "text_en", "time", "by"],
            ),
        ]

    def __str__(self) -> str:
        return self.subject

    @property
    def subject(self) -> str:
        return wording.either(vi=self.subject_vi, en=self.subject_en)

    @property
    def text(self) -> str:
        return wording.either(vi=self.text_vi, en=self.text_en)
