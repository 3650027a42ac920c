"""Signing in, for pages and the API alike."""

import secrets
import unicodedata

from django.conf import settings
from django.db import transaction
from knox.models import AuthToken

from accounts.core import rates
from accounts.users.models import User

_UNMISTAKABLE = "abcdefghjkmnpqrstuvwxyz23456789"


def admit(*, username: str) -> None:
    """Count an attempt on this login, and refuse it if there have been too many."""
    who = unicodedata.normalize("NFKC", username).strip().casefold()
    rates.count(what="login", who=who, per_minute=settings.LOGINS_PER_MINUTE)


def new_password() -> str:
    """Random, and fit to be read out or copied by hand."""
    return "-".join("".join(secrets.choice(_UNMISTAKABLE) for _ in range(4)) for _ in range(4))


@transaction.atomic
def change_password(*, user: User, password: str, keep_token: str = "") -> None:
    """Whoever knew the old password loses their tokens; Django ends their sessions."""
    user.set_password(password)
    user.save(update_fields=["password"])
    AuthToken.objects.filter(user=user).exclude(digest=keep_token).delete()
