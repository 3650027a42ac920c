from functools import cached_property

from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.utils.translation import gettext_lazy as _

ACCOUNT_ID = "customer__account"
"""The path from a login to its account."""


class User(AbstractUser):
    """A login, of a customer or of a member of staff."""

    language = models.CharField(
        _("language"), max_length=2, choices=settings.LANGUAGES, default=settings.LANGUAGE_CODE
    )

    @cached_property
    def account_id(self) -> int | None:
        """The id of the customer's account. Authentication annotates it, which saves this query."""
        found: int | None = User.objects.values_list(ACCOUNT_ID, flat=True).get(id=self.id)
        return found


class SecondFactor(models.Model):
    """The key that a login shares with its authenticator app. It counts once a code has confirmed it."""

    user = models.OneToOneField(User, models.CASCADE, related_name="second_factor")
    secret = models.CharField(max_length=32)
    confirmed = models.BooleanField(default=False)
    last_step = models.BigIntegerField(default=0)
    """The 30-second step of the last accepted code. Only a code of a later step is accepted next."""

    def __str__(self) -> str:
        return str(self.user)


class RecoveryCode(models.Model):
    factor = models.ForeignKey(SecondFactor, models.CASCADE, related_name="recovery_codes")
    digest = models.CharField(max_length=64)

    def __str__(self) -> str:
        return str(self.factor)


class Failures(models.Model):
    """Recent wrong passwords and codes under one username, whether or not a login has it."""

    who = models.CharField(max_length=64, primary_key=True)
    """A digest of the username, since people sometimes type their password there."""
    count = models.PositiveIntegerField(default=0)
    until = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.who


class Device(models.Model):
    """A browser session or an API token, as its owner sees it."""

    user = models.ForeignKey(User, models.CASCADE, related_name="devices")
    session = models.OneToOneField("sessions.Session", models.CASCADE, null=True)
    token = models.OneToOneField("knox.AuthToken", models.CASCADE, null=True)
    name = models.CharField(max_length=100, blank=True)
    created = models.DateTimeField()
    last_used = models.DateTimeField(null=True)

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="device_is_session_or_token",
                condition=models.Q(session=None) ^ models.Q(token=None),
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def kind(self) -> str:
        return "browser" if self.session_id else "token"

    def is_same(self, other: "Device") -> bool:
        return (self.session_id, self.token_id) == (other.session_id, other.token_id)
