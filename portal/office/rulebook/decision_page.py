"""A decision's rows, and whom it would put under a margin call."""

from typing import cast

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Refusal
from accounts.jobs import services as jobs
from accounts.jobs.models import Job
from accounts.jobs.running import Result
from accounts.users.models import User
from portal.office.jobs.panels import JobPanel
from portal.office.risk.columns import HIT
from portal.office.ui.tables import Column, Panel, Table, fields
from trading.markets import decisions
from trading.markets.models import BY_TABLE, Decision
from trading.risk import scenarios

MOST_ACCOUNTS = 200
FACTS = [
    Column(_("changes"), lambda row: capfirst(BY_TABLE[row.table]._meta.verbose_name_plural)),
    *fields(Decision, "effective_from", "entered_by", "confirmed_by", "confirmed_at"),
]


def rows(decision: Decision) -> Table:
    model = BY_TABLE[decision.table]
    return Table(
        _("Rows"), fields(model, *(each.name for each in model.own_fields())), decisions.rows_of(decision)
    )


def calls(decision: Decision, request: HttpRequest) -> Panel:
    """With many accounts the worker fills this panel in, so the page itself never waits for the worker."""
    staff = cast(User, request.user)
    if not (scenarios.moves_margin(decision) and scenarios.is_long()):
        return _calls(decision, staff)
    title = _("Whom the decision %(reference)s would call") % {"reference": decision.reference}
    # The decision may be one that is previewed from a file, and not yet saved.
    terms = {name: getattr(decision, name) for name in ("reference", "table", "effective_from", "rows")}
    try:
        return JobPanel(jobs.start(work=find_calls, arguments=terms, title=title, by=staff, in_steps=True))
    except Refusal as refusal:
        return Table(title, [], [], empty=refusal.detail)


def find_calls(job: Job) -> Result:
    table = _calls(Decision(**job.arguments), job.by)
    return Result(message=str(table.title), html=render_to_string(table.template, {"panel": table}))


def _calls(decision: Decision, staff: User) -> Table:
    called = scenarios.under_decision(decision).newly_called
    title = _("Accounts that would fall into a margin call: %(count)d") % {"count": len(called)}
    shown = called[:MOST_ACCOUNTS] if staff.has_perm("customers.view_account") else []
    return Table(title, HIT, shown, empty=_("At today's prices and positions."))
