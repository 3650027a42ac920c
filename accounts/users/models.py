from functools import cached_property

import pgtrigger
from django.conf import settings
from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models.functions import Upper
from django.utils.translation import gettext_lazy as _

from accounts.core.encryption import EncryptedTextField

ACCOUNT_ID = "customer__account"
"""The path from a login to its account."""


class User(AbstractUser):
    """A login, of a customer or of a member of staff."""

    language = models.CharField(
        _("language"), max_length=2, choices=settings.LANGUAGES, default=settings.LANGUAGE_CODE
    )
    must_change_password = models.BooleanField(_("must change the password"), default=False, db_default=False)
    """Staff have seen the password. Pages ask for a new one; the API does not."""

    class Meta(AbstractUser.Meta):
        indexes = [
            models.Index(Upper("username"), name="username_in_any_case"),
            models.Index(Upper("email"), name="email_in_any_case"),
        ]
        triggers = [
            # In the database, so that no way of disabling a login leaves a token for the day it is enabled.
            pgtrigger.Trigger(
                name="signed_out_when_disabled",
                when=pgtrigger.After,
                operation=pgtrigger.UpdateOf("is_active"),  # type: ignore[no-untyped-call]
                condition=pgtrigger.Q(old__is_active__df=pgtrigger.F("new__is_active")),
                func="""
                    DELETE FROM django_session
                    WHERE session_key IN (SELECT session_id FROM users_device WHERE user_id = NEW.id);
                    DELETE FROM users_pushsubscription WHERE user_id = NEW.id;
                    DELETE FROM users_device WHERE user_id = NEW.id;
                    DELETE FROM users_knownclient WHERE user_id = NEW.id;
                    DELETE FROM knox_authtoken WHERE user_id = NEW.id;
                    RETURN NULL;
                """,
            )
        ]

    @cached_property
    def account_id(self) -> int | None:
        """The id of the customer's account. Authentication annotates it, which saves this query."""
        found: int | None = User.objects.values_list(ACCOUNT_ID, flat=True).get(id=self.id)
        return found


class SecondFactor(models.Model):
    """The key that a login shares with its authenticator app. It counts once a code has confirmed it."""

    user = models.OneToOneField(User, models.CASCADE, related_name="second_factor")
    secret = EncryptedTextField()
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
    """Recent wrong passwords and codes from one source. See `lockout` for the sources."""

    who = models.CharField(max_length=64, primary_key=True)
    """A digest of the source, since people sometimes type their password as their username."""
    login = models.CharField(max_length=64, blank=True, db_default="", db_index=True)
    """A digest of the username, by which staff lift its lock-outs."""
    count = models.PositiveIntegerField(default=0)
    until = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.who


class KnownClient(models.Model):
    """A browser or program that has signed in to a login. It outlasts its sessions and tokens."""

    user = models.ForeignKey(User, models.CASCADE, related_name="known_clients")
    digest = models.CharField(max_length=64)
    seen = models.DateTimeField(db_index=True)
    """Its last sign-in that went into the audit trail, on the wall clock."""

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(name="client_is_known_once", fields=["user", "digest"])]

    def __str__(self) -> str:
        return self.digest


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


class PushSubscription(models.Model):
    """A browser that takes a login's notices while it is closed. See `accounts.notices.push`."""

    user = models.ForeignKey(User, models.CASCADE, related_name="push_subscriptions")
    device = models.OneToOneField(Device, models.CASCADE, null=True)
    """Signing it out ends the subscription. Null once its session has expired, which does not."""
    name = models.CharField(max_length=100, blank=True)
    endpoint = models.TextField(db_index=True)
    p256dh = models.CharField(max_length=88)
    auth = models.CharField(max_length=24)
    renewed = models.DateTimeField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.name


class PushChoice(models.Model):
    user = models.OneToOneField(User, models.CASCADE, related_name="push_choice")
    muted = models.JSONField(default=list)
    """The topics of notices that are not pushed."""

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.user)
