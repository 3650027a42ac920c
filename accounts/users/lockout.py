"""Refusing guesses for a while after too many wrong passwords or codes.

Failures are counted by their source, so that a stranger's do not count against the login's owner:

- a password at sign-in, by the username and the known client, or else the address;
- a code, or a password asked again, by the username alone: a stranger cannot get so far.

Unknown clients also share two wider limits: one address on all usernames, and all addresses on one username.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from hashlib import sha256
from math import ceil

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from accounts.users import clients
from accounts.users.clients import Client
from accounts.users.models import Failures
from accounts.users.reasons import LOCKED_OUT, WrongGuess

WIDE = 10
"""The wider limits, as a multiple of `settings.LOCKOUT_FAILURES`."""


@dataclass(frozen=True)
class Source:
    """Digests, under which a guess is counted."""

    own: str
    wider: tuple[str, ...] = ()


def source_of(*, username: str, client: Client) -> Source:
    if clients.is_known(username=username, client=client):
        return Source(_digest("client", client.digest, username))
    everybody = [_digest("address", client.address)] if client.has_own_address else []
    return Source(_digest("stranger", client.address, username), (_strangers(username), *everybody))


@contextmanager
def guess(*, username: str, source: Source | None = None) -> Iterator[None]:
    """Refuse a source that is locked out, and count a `WrongGuess` raised within.

    Guesses from one source run one at a time, so sending many at once does not get round the limit.
    """
    if not settings.LOCKOUT_FAILURES:
        yield
        return
    source = source or Source(_digest(username))
    with transaction.atomic():
        own = _hold(source.own, login=_digest(username))
        full = [own] if own.count >= settings.LOCKOUT_FAILURES else []
        if full := [*full, *Failures.objects.filter(_is_full(WIDE), who__in=source.wider)]:
            seconds = max(1, ceil((max(each.until for each in full) - timezone.now()).total_seconds()))
            raise LOCKED_OUT(seconds=seconds, minutes=ceil(seconds / 60))
        try:
            yield
        except WrongGuess as refusal:
            wrong = refusal
            _count(own, renew=True)
            for who in source.wider:
                # In fixed periods, or the typing mistakes of a busy address would add up for ever.
                shared = _hold(who)
                _count(shared, renew=not shared.count)
        else:
            return
    raise wrong


def is_locked(*, username: str) -> bool:
    """Whether any source is locked out of this username."""
    locked = (_own(username) & _is_full(1)) | (Q(who=_strangers(username)) & _is_full(WIDE))
    return bool(settings.LOCKOUT_FAILURES) and Failures.objects.filter(locked).exists()


def forgive(*, username: str, source: Source) -> None:
    """After a sign-in. What other sources got wrong still counts against them."""
    Failures.objects.filter(who__in=[source.own, _digest(username)]).delete()


def unlock(*, username: str) -> None:
    Failures.objects.filter(_own(username) | Q(who=_strangers(username))).delete()


def forget_old() -> None:
    Failures.objects.filter(until__lt=timezone.now()).delete()


def _hold(who: str, login: str = "") -> Failures:
    failures, _ = Failures.objects.select_for_update().get_or_create(
        who=who, defaults={"until": timezone.now(), "login": login}
    )
    if failures.until <= timezone.now():
        failures.count = 0
    return failures


def _count(failures: Failures, *, renew: bool) -> None:
    failures.count += 1
    if renew:
        failures.until = timezone.now() + timedelta(minutes=settings.LOCKOUT_MINUTES)
    failures.save()


def _is_full(multiple: int) -> Q:
    return Q(count__gte=settings.LOCKOUT_FAILURES * multiple, until__gt=timezone.now())


def _own(username: str) -> Q:
    return Q(who=_digest(username)) | Q(login=_digest(username))


def _strangers(username: str) -> str:
    return _digest("strangers", username)


def _digest(*parts: str) -> str:
    return sha256("\0".join(parts).encode(errors="replace")).hexdigest()
