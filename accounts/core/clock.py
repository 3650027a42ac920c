"""The one business clock. It is the wall clock, except that a sandbox can move it."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date, datetime, timedelta

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from accounts.core.days import book_date
from accounts.core.db.prepared import prepared
from accounts.core.models import ClockOffset

SPREAD_SECONDS = 0.1
"""Every process sees a move of the clock within this time."""

_offset = timedelta()
_read_at: float | None = None
_pretended = ContextVar[datetime | None]("pretended", default=None)


def now() -> datetime:
    global _offset, _read_at
    if not settings.SANDBOX:
        return timezone.now()
    if pretended := _pretended.get():
        return pretended
    if _read_at is None or time.monotonic() - _read_at > SPREAD_SECONDS:
        asked_at = time.monotonic()
        _offset = read_offset()
        _read_at = asked_at
    return timezone.now() + _offset


def not_before_today(day: date) -> date:
    """What is approved after the date on which it was to start, starts with today's trade date."""
    return max(day, book_date(now()))


@contextmanager
def pretending(moment: datetime) -> Iterator[None]:
    """Stop the clock at a moment, for this thread alone. A sandbox invents its past so."""
    if not settings.SANDBOX:
        raise RuntimeError("Only a sandbox can move the business clock.")
    token = _pretended.set(moment)
    try:
        yield
    finally:
        _pretended.reset(token)


def read_offset() -> timedelta:
    return _offsets.first() or timedelta()


@prepared
def _offsets() -> QuerySet[ClockOffset, timedelta]:
    return ClockOffset.objects.values_list("offset", flat=True)


def is_set() -> bool:
    return ClockOffset.objects.exists()


def move_to(moment: datetime) -> None:
    if not settings.SANDBOX:
        raise RuntimeError("Only a sandbox can move the business clock.")
    ClockOffset.objects.update_or_create(id=1, defaults={"offset": moment - timezone.now()})
    forget()


def forget() -> None:
    """Drop this process's cached clock offset, so that it is read again."""
    global _read_at
    _read_at = None
