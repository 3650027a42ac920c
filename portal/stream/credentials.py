"""Who a socket belongs to, and whether that still holds."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import cast

from django.contrib.auth import get_user
from django.contrib.sessions.models import Session
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils import timezone
from knox.models import AuthToken

from accounts.core.db.prepared import Parameter, among, prepared
from accounts.users import devices
from accounts.users.models import User
from accounts.users.sessions import SessionStore


@dataclass(frozen=True, kw_only=True)
class Credential:
    account_id: int
    user_id: int
    language: str
    token_digest: str = ""
    session_key: str = ""
    password_hash: str = ""
    """The password's hash at sign-in. The session ends when it changes."""


def from_token(token: str) -> Credential | None:
    record = devices.use_token(token)
    return _credential(record.user, token_digest=record.digest) if record else None


def from_session(session_key: str) -> Credential | None:
    request = HttpRequest()
    request.session = SessionStore(session_key)
    user = get_user(request)
    if not isinstance(user, User):
        return None
    return _credential(user, session_key=session_key, password_hash=user.password)


def lapsed(credentials: Collection[Credential]) -> set[Credential]:
    """The credentials that have been revoked, expired or signed out. Three queries, however many sockets."""
    now = timezone.now()
    live = {
        *_live_tokens([each.token_digest for each in credentials if each.token_digest], now),
        *_live_sessions([each.session_key for each in credentials if each.session_key], now),
    }
    passwords = dict(_passwords([each.user_id for each in credentials]))
    return {
        each
        for each in credentials
        if (each.token_digest or each.session_key) not in live
        or each.user_id not in passwords
        or each.password_hash not in ("", passwords[each.user_id])
    }


def _credential(user: User, **proof: str) -> Credential | None:
    if user.account_id is None:
        return None
    return Credential(account_id=user.account_id, user_id=user.id, language=user.language, **proof)


@prepared
def _live_tokens(digests: Parameter, now: Parameter) -> QuerySet[AuthToken, str]:
    tokens = AuthToken.objects.filter(Q(expiry=None) | Q(expiry__gt=now), among("digest", digests))
    return cast(QuerySet[AuthToken, str], tokens.values_list("digest", flat=True))


@prepared
def _live_sessions(keys: Parameter, now: Parameter) -> QuerySet[Session, str]:
    return Session.objects.filter(among("session_key", keys), expire_date__gt=now).values_list(
        "pk", flat=True
    )


@prepared
def _passwords(user_ids: Parameter) -> QuerySet[User, tuple[int, str]]:
    return User.objects.filter(among("id", user_ids), is_active=True).values_list("id", "password")
