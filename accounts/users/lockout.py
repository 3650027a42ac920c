"""Locking a username out for a while after too many wrong passwords or codes."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from hashlib import sha256
from math import ceil

from django.conf import settings
from django.db import transaction
from django.utils import timezone

from accounts.users.models import Failures
from accounts.users.reasons import LOCKED_OUT, WrongGuess


@contextmanager
def guess(*, username: str) -> Iterator[None]:
    """Refuse a username that is locked out, and count a `WrongGuess` raised within.

    Guesses at one username run one at a time, so sending many at once does not get round the limit.
    """
    if not settings.LOCKOUT_FAILURES:
        yield
        return
    with transaction.atomic():
        failures = _hold(username)
        if failures.count >= settings.LOCKOUT_FAILURES:
            seconds = max(1, ceil((failures.until - timezone.now()).total_seconds()))
            raise LOCKED_OUT(seconds=seconds, minutes=ceil(seconds / 60))
        try:
            yield
        except WrongGuess as refusal:
            wrong = refusal
            _count(failures)
        else:
            return
    raise wrong


def is_locked(*, username: str) -> bool:
    recent = Failures.objects.filter(who=_who(username), until__gt=timezone.now())
    return bool(settings.LOCKOUT_FAILURES) and recent.filter(count__gte=settings.LOCKOUT_FAILURES).exists()


def unlock(*, username: str) -> None:
    Failures.objects.filter(who=_who(username)).delete()


def forget_old() -> None:
    Failures.objects.filter(until__lt=timezone.now()).delete()


def _hold(username: str) -> Failures:
    failures, _ = Failures.objects.select_for_update().get_or_create(
        who=_who(username), defaults={"until": timezone.now()}
    )
    if failures.until <= timezone.now():
        failures.count = 0
    return failures


def _count(failures: Failures) -> None:
    failures.count += 1
    failures.until = timezone.now() + timedelta(minutes=settings.LOCKOUT_MINUTES)
    failures.save()


def _who(username: str) -> str:
    return sha256(username.encode(errors="replace")).hexdigest()
