"""A decision's rows, and whom it would put under a margin call."""

from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.customers.models import Account
from portal.office.risk.columns import HIT
from portal.office.ui.tables import Column, Table, fields, may_view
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


def calls(decision: Decision, request: HttpRequest) -> Table:
    called = scenarios.under_decision(decision).newly_called
    title = _("Accounts that would fall into a margin call: %(count)d") % {"count": len(called)}
    shown = called[:MOST_ACCOUNTS] if may_view(Account, request) else []
    return Table(title, HIT, shown, empty=_("At today's prices and positions."))
