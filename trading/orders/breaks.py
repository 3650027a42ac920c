"""Opening and resolving breaks. A cause has one break, which counts how often it came."""

import logging
from hashlib import sha256

from django.db.models import F

from accounts.core import clock
from accounts.users.models import User
from trading.orders.models import Break, Order

log = logging.getLogger(__name__)

_LASTING = (Break.Kind.MISSING_FILLS, Break.Kind.UNANSWERED, Break.Kind.FORGOTTEN, Break.Kind.UNREADABLE)
"""If one of these comes again after staff have resolved it, the trouble is not over, and it opens anew."""


def open_break(
    kind: Break.Kind,
    evidence: object,
    order: Order | None = None,
    *,
    cause: str = "",
    account_id: int | None = None,
) -> None:
    """One for each kind, order and `cause`. With neither order nor cause, one for each evidence."""
    text = str(evidence).replace("\0", "\\0")
    key = _digest(f"{order and order.id} {cause}") if cause else str(order.id) if order else _digest(text)
    same, now = Break.objects.filter(kind=kind, key=key), clock.now()
    if kind in _LASTING:
        same = same.filter(resolved_by=None)
    if same.update(count=F("count") + 1, last_time=now):
        return
    account_id = order.account_id if order else account_id
    found = {"order": order, "account_id": account_id, "evidence": text, "time": now, "last_time": now}
    opened, _ = Break.objects.get_or_create(kind=kind, key=key, resolved_by=None, defaults=found)
    log.error("Break %s (%s) is open, about order %s: %s", opened.id, kind, order or "none", text)


def resolve_break(*, break_id: int, resolution: str, by: User) -> None:
    Break.objects.filter(id=break_id, resolved_by=None).update(resolved_by=by, resolution=resolution)


def _digest(text: str) -> str:
    return sha256(text.encode(errors="replace")).hexdigest()
