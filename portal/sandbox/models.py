from django.db import models
from django.utils.translation import gettext_lazy as _


class Mail(models.Model):
    """An e-mail that production would have sent."""

    to = models.TextField(_("to"))
    subject = models.TextField(_("subject"))
    body = models.TextField(_("text"))
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("e-mail")
        verbose_name_plural = _("e-mails")

    def __str__(self) -> str:
        return self.subject
