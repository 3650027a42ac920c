"""The risk board."""

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.core import wording
from portal.office.ui import cells, columns
from portal.office.ui.pages import Link, page
from portal.office.ui.tables import Column, Table, may_view
from trading.risk import board
from trading.risk.board import Exposure
from trading.risk.models import MarginCall

_AT_RISK = [
    columns.ACCOUNT,
    columns.RATIO,
    columns.EQUITY,
    columns.REQUIRED,
    columns.SHORTFALL,
    Column(
        _("positions"),
        lambda row: cells.prose(", ".join(f"{p.contract} {p.quantity:+}" for p in row.positions)),
    ),
]


def _use(row: Exposure) -> str | None:
    if row.limit is None:
        return None
    tone = "bad" if row.lots >= row.limit else "warn" if row.lots * 10 >= row.limit * 8 else "good"
    return cells.badge(f"{wording.number(row.lots)} / {wording.number(row.limit)}", tone)


_EXPOSURE = [
    Column(_("product"), lambda row: row.product or _("All products together")),
    Column(_("Long"), lambda row: wording.number(row.long), numeric=True),
    Column(_("Short"), lambda row: wording.number(row.short), numeric=True),
    Column(_("net value"), lambda row: wording.vnd(row.net_value), numeric=True),
    Column(_("against the member's limit"), _use, numeric=True),
]


def risk_board(request: HttpRequest) -> HttpResponse:
    if not may_view(MarginCall, request):
        raise PermissionDenied
    worst = board.worst_accounts()
    empty = _("The risk role is not running, so nobody is watching margin.") if worst is None else ""
    panels = [
        Table(_("Lowest margin ratios"), _AT_RISK, [each.valuation for each in worst or []], empty=empty),
        Table(_("Exposure by product"), _EXPOSURE, board.exposures()),
    ]
    links = [Link(_("Stress test"), reverse("admin:stress"), "thunderstorm")]
    return page(request, "office/board.html", title=_("Risk board"), panels=panels, links=links)
