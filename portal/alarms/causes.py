"""What staff are alarmed about. It is read from the records, so trading does nothing more for an alarm."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Case, F, Q, QuerySet, When
from django.utils import timezone

from portal.alarms.models import Alarm
from trading.markets.models import HeldPrice
from trading.orders.models import Break
from trading.risk.models import ForcedClose


@dataclass(frozen=True)
class Cause:
    rows: QuerySet[Any]
    """Those that hold now, as their id, their reason and what they are about."""
    reasons: Mapping[str, object]
    path: str
    """Of their list in the back office."""


_IS_AWAITING = Q(status=ForcedClose.Status.AWAITING)
_BLOCKED = ForcedClose.objects.filter(status__in=ForcedClose.ACTIVE).filter(_IS_AWAITING | ~Q(obstacle=""))

CAUSES = {
    Alarm.Kind.FORCED_CLOSE.value: Cause(
        _BLOCKED.values_list(
            "id", Case(When(_IS_AWAITING, then=F("status")), default=F("obstacle")), "account__number"
        ),
        dict([*ForcedClose.Obstacle.choices, *ForcedClose.Status.choices]),
        "/office/risk/forcedclose/",
    ),
    Alarm.Kind.HELD_PRICE.value: Cause(
        HeldPrice.objects.filter(status=HeldPrice.Status.HELD).values_list("id", "kind", "contract"),
        dict(HeldPrice._meta.get_field("kind").flatchoices),
        "/office/markets/heldprice/",
    ),
    Alarm.Kind.BREAK.value: Cause(
        Break.objects.filter(resolved_by=None).values_list("id", "kind", "account__number"),
        dict(Break.Kind.choices),
        "/office/orders/break/",
    ),
}


def unraised() -> list[Alarm]:
    """An unsaved alarm for each cause that holds now and has had none."""
    now, found = timezone.now(), list[Alarm]()
    for kind, cause in CAUSES.items():
        rows = list(cause.rows.order_by("id"))
        raised = Alarm.objects.filter(kind=kind, row__in=[row for row, _reason, _about in rows])
        known = set(raised.values_list("row", "reason"))
        found += [
            Alarm(kind=kind, row=row, reason=reason, about=about or "", time=now)
            for row, reason, about in rows
            if (row, reason) not in known
        ]
    return found
