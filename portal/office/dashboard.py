"""The first page: the queues of every subject, and the everyday buttons."""

from operator import attrgetter
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.controls import brokers
from accounts.core.redis import presence
from portal.office import checklist, sidebar, subjects
from portal.office.dealing import price_faults
from portal.office.rulebook import warnings
from portal.office.rulebook.columns import MEASURE
from portal.office.ui import cells
from portal.office.ui.pages import Link, offered
from portal.office.ui.queues import Queue
from portal.office.ui.tables import Table, may_view
from trading.exchange import link_status
from trading.markets.models import Measure
from trading.markets.rulebook import NORMAL

QUEUES: list[Queue] = sorted(subjects.collect("menu", "QUEUES"), key=attrgetter("position"))


def everyday() -> list[Link]:
    """The buttons at the top of the dashboard."""
    return [
        Link(_("Open an account"), reverse("admin:open"), "person_add", "customers.add_account", "primary"),
        Link(_("Confirm a deposit"), reverse("admin:deposit"), "savings", "funding.add_deposit", "primary"),
        *(links()[0] for _title, links in sidebar.added),
    ]


def _measures_in_force(request: HttpRequest) -> Table | None:
    latest = Measure.objects.order_by("product", "-id").distinct("product")
    rows = [each for each in latest if each.mode != NORMAL]
    more = cells.list_of(Measure) if may_view(Measure, request) else ""
    return Table(_("MXV's measures in force"), MEASURE, rows, more) if rows else None


def _logon_failure() -> dict[str, object] | None:
    failure = link_status.last_failure()
    return vars(failure) | {"cause": link_status.CAUSES[failure.cause]} if failure else None


def dashboard(request: HttpRequest, context: dict[str, Any]) -> dict[str, Any]:
    queues = [(queue.table(request), queue.tone) for queue in QUEUES if may_view(queue.model, request)]
    return context | {
        "title": _("Needs attention"),
        "links": offered(everyday(), request),
        "link_is_up": presence.is_up(presence.LINK),
        **({} if brokers.is_confined(request.user) else price_faults.context()),
        "logon_failure": None if brokers.is_confined(request.user) else _logon_failure(),
        "measures": None if brokers.is_confined(request.user) else _measures_in_force(request),
        "checklist": checklist.of(request),
        "margin_warnings": warnings.of(request),
        "queues": queues,
        "panels": [table for table, _tone in queues if table.count],
    }
