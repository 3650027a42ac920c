"""Columns of breaks."""

from operator import attrgetter

from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from portal.office.ui import cells
from portal.office.ui.columns import ACCOUNT, own_page
from portal.office.ui.tables import Column, buttons, fields
from trading.orders import recovery
from trading.orders.models import Break, Order


def _actions(row: Break) -> str:
    offered = []
    if row.order and not row.resolved_by_id and recovery.lots_unaccounted_for(row.order):
        offered.append((_("Book a fill"), "admin:missed_fill"))
    if row.order and row.order.is_unsettled and row.kind in Break.STUCK:
        offered.append((_("End the order"), "admin:end_order"))
    if not row.resolved_by_id:
        offered.append((_("Resolve"), "admin:resolve"))
    return format_html_join(
        "", "{}", ([cells.button(text, reverse(name, args=[row.id]))] for text, name in offered)
    )


ORDER_IN_DOUBT = [
    *fields(Order, "contract", "side", "quantity", "limit_price", "status", "exchange_order_id"),
    Column(_("lots booked"), attrgetter("filled_quantity"), numeric=True),
    Column(_("lots filled, by the exchange's word"), attrgetter("reported_quantity"), numeric=True),
]
BREAK = [
    own_page(_("break"), cells.prose),
    ACCOUNT,
    *fields(Break, "order", "time", "count"),
    Column(
        _("status"),
        lambda row: (
            cells.badge(_("Resolved"), "good") if row.resolved_by_id else cells.badge(_("Unresolved"), "bad")
        ),
    ),
    buttons("orders.change_break", _actions),
]
BREAK_FACTS = [*BREAK[:-1], *fields(Break, "evidence")]
