"""Who a socket belongs to, and whether that still holds."""

from collections.abc import Collection
from dataclasses import dataclass

from django.contrib.auth import get_user
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.db.models import Q
from django.http import HttpRequest
from django.utils import timezone
from knox.models import AuthToken

from accounts.customers.models import Account
from accounts.users import devices
from accounts.users.models import User


@dataclass(frozen=True, kw_only=True)
class Credential:
    account_id: int
    user_id: int
    language: str
    token_digest: str = ""
    session_key: str = ""
    password_hash: str = ""
    """A session ends with the password that it was opened with."""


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
    """Those revoked, expired or signed out since. Three queries, however many sockets."""
    now = timezone.now()
    tokens = AuthToken.objects.filter(
        Q(expiry=None) | Q(expiry__gt=now), pk__in={c.token_digest for c in credentials}
    )
    sessions = Session.objects.filter(expire_date__gt=now, pk__in={c.session_key for c in credentials})
    users = User.objects.filter(is_active=True, id__in={c.user_id for c in credentials})
    live = {*tokens.values_list("pk", flat=True), *sessions.values_list("pk", flat=True)}
    passwords = dict(users.values_list("id", "password"))
    return {
        each
        for each in credentials
        if (each.token_digest or each.session_key) not in live
        or each.user_id not in passwords
        or each.password_hash not in ("", passwords[each.user_id])
    }


def _credential(user: User, **proof: str) -> Credential | None:
    account = Account.objects.filter(customer__user=user).first()
    return (
        Credential(account_id=account.id, user_id=user.id, language=user.language, **proof)
        if account
        else None
    )
