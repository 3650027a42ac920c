"""Columns of margin calls, forced closes and the accounts that a scenario hits."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import clock, wording
from portal.office.ui import cells
from portal.office.ui.columns import ACCOUNT, own_page
from portal.office.ui.tables import Column, buttons, fields
from trading.orders.models import Break
from trading.risk.models import ForcedClose, MarginCall

HIT = [
    ACCOUNT,
    Column(_("ratio now"), lambda row: cells.ratio(row.before), numeric=True),
    Column(_("ratio after"), lambda row: cells.ratio(row.after), numeric=True),
    Column(_("equity after"), lambda row: wording.vnd(row.after.equity), numeric=True),
    Column(_("shortfall after"), lambda row: wording.vnd(row.after.shortfall), numeric=True),
]

MARGIN_CALL = [
    own_page(_("margin call")),
    *fields(MarginCall, "amount", "level", "status", "time", "due", "ended_at"),
]


def _press(call: MarginCall) -> str:
    if call.status != MarginCall.Status.OPEN:
        return ""
    if call.due <= clock.now():
        url = reverse("admin:force_close", args=[call.account_id])
        return cells.button(_("Overdue: force a close"), f"{url}?ground=overdue", "danger")
    return cells.button(_("Call sooner"), reverse("admin:call_sooner", args=[call.account_id]))


CALL_ACTIONS = buttons("risk.add_forcedclose", _press)


def _approve(close: ForcedClose) -> str:
    url = reverse("admin:approve_close", args=[close.id])
    return cells.button(_("Approve"), url, "primary") if close.status == ForcedClose.Status.AWAITING else ""


FORCED_CLOSE = [
    own_page(_("forced close")),
    Column(_("ground"), lambda row: cells.two_lines(row.get_ground_display(), row.contract)),
    Column(
        _("status"),
        lambda row: cells.two_lines(
            cells.status(row.status, row.get_status_display()), row.get_obstacle_display()
        ),
    ),
    *fields(ForcedClose, "time"),
    buttons("risk.add_forcedclose", _approve),
]
ITS_BREAKS = buttons(
    "orders.view_break",
    lambda row: cells.button(_("See the breaks"), cells.list_of(Break, done="no", account=row.account_id)),
)
