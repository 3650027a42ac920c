"""What a decision changes, and whom it would put under a margin call."""

from typing import Any, NamedTuple

from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from portal.office.risk.columns import HIT
from portal.office.ui import cells
from portal.office.ui.tables import Column, Facts, Panel, Table, fields, may_view
from trading.markets import decisions
from trading.markets.models import BY_TABLE, Decision
from trading.risk import scenarios

MOST_ACCOUNTS = 200
FACTS = [
    Column(_("changes"), lambda row: capfirst(BY_TABLE[row.table]._meta.verbose_name_plural)),
    *fields(Decision, "effective_from", "entered_by", "confirmed_by", "confirmed_at"),
]


class Difference(NamedTuple):
    subject: str
    figure: object
    before: Any
    after: Any


_DIFFERENCE = [
    Column(_("applies to"), lambda row: row.subject),
    Column(_("figure"), lambda row: row.figure),
    Column(_("before"), lambda row: row.before, numeric=True),
    Column(_("after"), lambda row: row.after, numeric=True),
]


def rows(decision: Decision) -> Table:
    model = BY_TABLE[decision.table]
    return Table(
        _("Rows"), fields(model, *(each.name for each in model.own_fields())), decisions.rows_of(decision)
    )


def preview(decision: Decision, request: HttpRequest) -> list[Panel]:
    facts = Facts(decision.reference, FACTS, decision, omit_empty=True)
    if decision.confirmed_at:
        return [facts, rows(decision)]
    model, differences = BY_TABLE[decision.table], []
    subject = fields(model, *model.SUBJECT)
    figures = fields(model, *(each.name for each in model.own_fields() if each.name not in model.SUBJECT))
    for change in decisions.changes(decision):
        about = " · ".join(str(column.read(change.after)) for column in subject) or str(_("The whole market"))
        for column in figures:
            before, after = column(change.before) if change.before else cells.NOTHING, column(change.after)
            if before != after:
                differences.append(Difference(about, column.short_description, before, after))
    called = scenarios.under_decision(decision).newly_called
    title = _("Accounts that would fall into a margin call: %(count)d") % {"count": len(called)}
    shown = called[:MOST_ACCOUNTS] if may_view(Account, request) else []
    return [
        facts,
        Table(_("What changes"), _DIFFERENCE, differences, empty=_("Every figure is the same as before.")),
        Table(title, HIT, shown, empty=_("At today's prices and positions.")),
    ]
