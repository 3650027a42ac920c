"""Columns of the audit trail."""

from typing import Any

from django.utils.html import format_html_join
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls.models import AuditEvent
from portal.office.ui import cells
from portal.office.ui.tables import Column

BRIEF = 4


def changes(event: AuditEvent) -> list[tuple[str, Any, Any]]:
    """Fields go by their names in the database, which is what an auditor would query."""
    names = sorted({*event.before, *event.after})
    return [(name, event.before.get(name), event.after.get(name)) for name in names]


def _spelt(event: AuditEvent) -> list[str]:
    def spell(before: Any, after: Any) -> str:
        sides = [cells.NOTHING if side in (None, "") else str(side) for side in (before, after)]
        if event.verb == AuditEvent.Verb.UPDATE:
            return " → ".join(sides)
        return sides[0] if event.verb == AuditEvent.Verb.DELETE else sides[1]

    return [f"{name}: {spell(before, after)}" for name, before, after in changes(event)]


def _brief(event: AuditEvent) -> str:
    lines = _spelt(event)
    shown = [*lines[:BRIEF], "…"] if len(lines) > BRIEF else lines
    return cells.prose(format_html_join("", "{}<br>", ((line,) for line in shown)))


def _name(event: AuditEvent) -> str:
    return gettext(event.name) if event.subject == AuditEvent.Subject.ACT else event.name


EVENT = [
    Column(
        _("time"),
        lambda row: cells.link(row, cells.second(row.time)),
        sort="id",
        exported=[(_("audit event"), lambda row: row.id), (_("time"), lambda row: row.time)],
    ),
    Column(_("who"), lambda row: row.by or _("The system")),
    Column(_("kind"), lambda row: cells.prose(f"{row.get_subject_display()}: {_name(row)}")),
    Column(_("what"), lambda row: cells.status(row.verb, row.get_verb_display())),
    Column(_("changes"), _brief, exported=[(_("changes"), lambda row: "\n".join(_spelt(row)))]),
]
CHANGE = [
    Column(_("field"), lambda row: row[0]),
    Column(_("before"), lambda row: None if row[1] is None else cells.prose(str(row[1]))),
    Column(_("after"), lambda row: None if row[2] is None else cells.prose(str(row[2]))),
]
