"""Where a login is signed in: its browser sessions and API tokens."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import cast

from django.contrib.sessions.models import Session
from django.db import IntegrityError, transaction
from django.db.models import F, Q, QuerySet
from django.utils import timezone
from knox.crypto import hash_token
from knox.models import AuthToken

from accounts.core import clock
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, prepared
from accounts.users import agents, reasons
from accounts.users.models import ACCOUNT_ID, Device, PushSubscription, User

PRECISION = timedelta(minutes=1)
"""How often `last_used` is updated at most, so that a busy client does not write on every request."""


@dataclass(frozen=True)
class Issued:
    token: str
    expires: datetime


def signed_in(*, user: User) -> QuerySet[Device]:
    now = timezone.now()
    live_token = Q(token__isnull=False) & (Q(token__expiry=None) | Q(token__expiry__gt=now))
    return user.devices.filter(live_token | Q(session__expire_date__gt=now)).order_by("-id")


@contextmanager
def holding(user: User) -> Iterator[User]:
    """Lock the login, so that no token is issued while its other tokens are being revoked."""
    with transaction.atomic():
        yield User.objects.select_for_update(no_key=True).get(id=user.id)


def issue_token(*, user: User, name: str = "", lasting: bool = False) -> Issued:
    """A `lasting` token never expires, and is for sandboxes."""
    with holding(user) as current:
        if current.password != user.password:
            raise reasons.WRONG_CREDENTIALS()
        record, token = AuthToken.objects.create(user, **({"expiry": None} if lasting else {}))
        Device.objects.create(user=user, token=record, name=name, created=clock.now())
    return Issued(token, record.expiry)


def swap_token(*, user: User, digest: str) -> Issued:
    with holding(user):
        old = AuthToken.objects.filter(user=user, digest=digest).first()
        if old is None:
            raise reasons.TOKEN_REQUIRED()
        record, token = AuthToken.objects.create(user)
        Device.objects.filter(token=old).update(token=record)
        old.delete()
    return Issued(token, record.expiry)


def use_token(token: str) -> AuthToken | None:
    """Return the record of a valid token, and note that it was used."""
    record = _valid_token.first(hash_token(token), timezone.now()) if token.isascii() else None
    if record is None:
        return None
    record.user.account_id = record.account_id
    if hasattr(record, "device"):
        note_use(record.device)
    else:
        _add(Device(user=record.user, token=record))
    return record


def use_tokens(tokens: Iterable[str]) -> dict[str, AuthToken]:
    """`use_token` for several, giving those that are valid. The release offered it to other programs."""
    return {token: record for token in tokens if (record := use_token(token))}


def use_session(*, user: User, session_key: str, user_agent: str) -> Device:
    if device := Device.objects.filter(session=session_key).first():
        note_use(device)
        return device
    return _add(Device(user=user, session_id=session_key, name=agents.name(user_agent)))


def note_use(device: Device) -> None:
    now = clock.now()
    if device.last_used is None or device.last_used <= now - PRECISION:
        device.last_used = now
        bulk.update_without_fsync([device], "last_used")


def revoke(*, user: User, device_id: int) -> None:
    with holding(user):
        device = user.devices.get(id=device_id)
        Session.objects.filter(device=device).delete()
        AuthToken.objects.filter(device=device).delete()


def revoke_all(*, user: User, keep: Device | None = None) -> None:
    kept = keep or Device()
    with holding(user):
        AuthToken.objects.filter(user=user).exclude(digest=kept.token_id).delete()
        Session.objects.filter(device__user=user).exclude(session_key=kept.session_id).delete()
        user.push_subscriptions.filter(device=None).delete()


def forget_expired() -> None:
    """Pushes go on after a session expires: a margin call can come days after the last sign-in."""
    now = timezone.now()
    expired = Q(device__token__expiry__lt=now) | Q(device__session__expire_date__lt=now)
    PushSubscription.objects.filter(expired).update(device=None)
    AuthToken.objects.filter(expiry__lt=now).delete()
    Session.objects.filter(expire_date__lt=now).delete()


@prepared
def _valid_token(digest: Parameter, now: Parameter) -> QuerySet[AuthToken]:
    valid = AuthToken.objects.filter(Q(expiry=None) | Q(expiry__gt=now), user__is_active=True)
    found = valid.select_related("user", "device").filter(digest=digest)
    found = found.defer("created", "user__last_login", "user__date_joined", "device__created")
    return cast(QuerySet[AuthToken], found.annotate(account_id=F(f"user__{ACCOUNT_ID}")))


def _add(device: Device) -> Device:
    device.created = device.last_used = clock.now()
    with suppress(IntegrityError):  # It has just been revoked.
        Device.objects.bulk_create([device], ignore_conflicts=True)
    return device
