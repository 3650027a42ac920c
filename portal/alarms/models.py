from django.db import models
from django.utils.translation import gettext_lazy as _


class Alarm(models.Model):
    """A cause that staff are told of, once. Times follow the wall clock."""

    class Kind(models.TextChoices):
        FORCED_CLOSE = "forced_close", _("Blocked forced closes")
        HELD_PRICE = "held_price", _("Held prices")
        BREAK = "break", _("New breaks")
        TRIAL = "trial", _("Trial alarm")

    kind = models.CharField(max_length=16, choices=Kind)
    row = models.BigIntegerField(null=True)
    """The id of the forced close, held price or break."""
    reason = models.CharField(max_length=16, blank=True)
    """One of that row's choices, such as the forced close's obstacle."""
    about = models.CharField(max_length=200, blank=True)
    """An account's number, a contract, or who asked for a trial."""
    time = models.DateTimeField()

    class Meta:
        default_permissions = ("add",)
        constraints = [models.UniqueConstraint(name="one_alarm_per_cause", fields=["kind", "row", "reason"])]

    def __str__(self) -> str:
        return f"#{self.pk}"


class Message(models.Model):
    """Some alarms, for one recipient. More can join it until the first attempt to send it."""

    class Channel(models.TextChoices):
        EMAIL = "email", _("E-mail")
        WEBHOOK = "webhook", _("Webhook")

    channel = models.CharField(_("channel"), max_length=8, choices=Channel)
    address = models.CharField(_("address"), max_length=254)
    """Of a webhook, only the host: the rest of its URL may be a secret."""
    language = models.CharField(max_length=8)
    alarms = models.ManyToManyField(Alarm, related_name="+")
    time = models.DateTimeField(_("time"))
    due_at = models.DateTimeField()
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    error = models.TextField(_("last error"), blank=True)
    sent_at = models.DateTimeField(_("sent"), null=True, blank=True)

    class Meta:
        verbose_name = _("alarm")
        verbose_name_plural = _("alarms")
        default_permissions = ("view",)
        indexes = [models.Index(name="alarm_messages_by_recipient", fields=["channel", "address", "sent_at"])]

    def __str__(self) -> str:
        return f"#{self.pk}"
