import json

import pgtrigger
from django.db import models
from django.utils.translation import gettext_lazy as _

from accounts.announcements.selectors import text_of
from accounts.core import wording
from accounts.core.db.triggers import append_only
from accounts.core.refusals import Refusal
from accounts.customers.models import Account
from accounts.notices import channels, kinds, topics


class Notice(models.Model):
    """A message in the portal. It is worded when read, in the reader's language."""

    account = models.ForeignKey(Account, models.PROTECT, verbose_name=_("account"))
    kind = models.CharField(_("kind"), max_length=32)
    because = models.CharField(max_length=16, blank=True)
    values = models.JSONField()
    time = models.DateTimeField(_("time"))

    class Meta:
        verbose_name = _("notice")
        verbose_name_plural = _("notices")
        triggers = append_only()

    def __str__(self) -> str:
        return self.subject

    @property
    def about(self) -> kinds.Kind:
        return kinds.ALL[self.kind, self.because]

    @property
    def topic(self) -> str:
        return topics.topic_of(self.kind).value

    @property
    def subject(self) -> str:
        if self.about is kinds.ANNOUNCEMENT:
            return text_of(self.values["announcement"]).subject
        return str(self.about.subject)

    @property
    def text(self) -> str:
        if self.about is kinds.ANNOUNCEMENT:
            return text_of(self.values["announcement"]).text
        details = [each for each in self.about.details if wording.names(each) <= self.values.keys()]
        sentences = [wording.render(each, self.values) for each in (self.about.text, *details)]
        if refusal := self.values.get("refusal"):
            sentences.insert(1, Refusal(*json.loads(refusal)).detail)
        return " ".join(sentences)


class Delivery(models.Model):
    """A notice on one channel: the outbox row until it is sent, and the member's proof afterwards.

    Its times are the wall clock's, as the mail server's are.
    """

    Channel = channels.Channel

    notice = models.ForeignKey(Notice, models.PROTECT, related_name="deliveries", verbose_name=_("notice"))
    channel = models.CharField(_("channel"), max_length=16, choices=channels.choices)
    address = models.CharField(_("to"), max_length=254, blank=True)
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    declines = models.PositiveIntegerField(default=0, db_default=0)
    """How many attempts eSMS is known to have declined. Only these give the next one a new id."""
    due_at = models.DateTimeField(_("next attempt"))
    sent_at = models.DateTimeField(_("sent"), null=True, blank=True)
    error = models.TextField(_("last error"), blank=True)
    undeliverable = models.BooleanField(_("undeliverable"), default=False, db_default=False)
    """It is not tried again: the address is wrong, or it was given up."""

    class Meta:
        verbose_name = _("delivery")
        verbose_name_plural = _("deliveries")
        indexes = [
            models.Index(
                name="unsent_by_channel", fields=["channel", "due_at"], condition=models.Q(sent_at=None)
            )
        ]
        triggers = [
            pgtrigger.Protect(name="kept", operation=pgtrigger.Delete),
            pgtrigger.Protect(
                name="sent_once",
                operation=pgtrigger.Update,
                condition=pgtrigger.Q(old__sent_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return self.address

    @property
    def queue(self) -> str:
        return channels.Channel(self.channel).queue(urgent=self.notice.about.is_urgent)
