"""The one business clock. It is the wall clock, except that a sandbox can move it."""

import time
from datetime import datetime, timedelta

from django.conf import settings
from django.utils import timezone

from accounts.core.models import ClockOffset

SPREAD_SECONDS = 0.1
"""Every process sees a move of the clock within this time."""

_offset = timedelta()
_read_at: float | None = None


def now() -> datetime:
    global _offset, _read_at
    if not settings.SANDBOX:
        return timezone.now()
    if _read_at is None or time.monotonic() - _read_at > SPREAD_SECONDS:
        asked_at = time.monotonic()
        _offset = read_offset()
        _read_at = asked_at
    return timezone.now() + _offset


def read_offset() -> timedelta:
    return ClockOffset.objects.values_list("offset", flat=True).first() or timedelta()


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
