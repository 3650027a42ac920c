"""A message's words. They name accounts by number only, since they leave the portal."""

from collections import Counter
from collections.abc import Sequence

from django.conf import settings
from django.utils.translation import gettext as _

from accounts.core import wording
from accounts.member.selectors import profile
from portal.alarms.causes import CAUSES
from portal.alarms.models import Alarm

LISTED = 20
"""Of each kind. The rest are counted."""


def counts(alarms: Sequence[Alarm]) -> dict[str, int]:
    """By kind, the most urgent first."""
    found = Counter(alarm.kind for alarm in alarms)
    return {kind: found[kind] for kind in Alarm.Kind.values if found[kind]}


def listed(alarms: Sequence[Alarm], kind: str) -> list[Alarm]:
    return [alarm for alarm in alarms if alarm.kind == kind][:LISTED]


def summary(alarms: Sequence[Alarm]) -> str:
    return "; ".join(_heading(kind, count) for kind, count in counts(alarms).items())


def subject(alarms: Sequence[Alarm]) -> str:
    return _("[%(member)s] Alarm. %(summary)s") % {"member": profile().name, "summary": summary(alarms)}


def body(alarms: Sequence[Alarm]) -> str:
    parts = []
    for kind, count in counts(alarms).items():
        lines = [_heading(kind, count), *(_line(alarm) for alarm in listed(alarms, kind))]
        if count > LISTED:
            rest = {"count": wording.number(count - LISTED), "url": settings.PUBLIC_URL + CAUSES[kind].path}
            lines.append(_("And %(count)s more: %(url)s") % rest)
        parts.append("\n".join(lines))
    return "\n\n".join(parts)


def url(alarm: Alarm) -> str | None:
    return f"{settings.PUBLIC_URL}{CAUSES[alarm.kind].path}{alarm.row}/change/" if alarm.row else None


def _heading(kind: str, count: int) -> str:
    return f"{Alarm.Kind(kind).label}: {wording.number(count)}"


def _line(alarm: Alarm) -> str:
    if alarm.kind == Alarm.Kind.TRIAL:
        reason: object = _("This is only a trial. Nothing is wrong.")
    else:
        reason = CAUSES[alarm.kind].reasons[alarm.reason]
    return "- " + " · ".join(
        map(str, filter(None, [wording.moment(alarm.time), alarm.about, reason, url(alarm)]))
    )
