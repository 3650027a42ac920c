"""Columns of orders, positions, fills, phone orders and FIX messages."""

from operator import attrgetter

from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.core import wording
from portal.office.ui import cells
from portal.office.ui.columns import own_page
from portal.office.ui.tables import Column, buttons, fields, to_the_second
from trading.orders.messages import RequestType
from trading.orders.models import Fill, Order
from trading.orders.terms import OrderType
from trading.orders.valuation.mark_to_market import MarkedPosition
from trading.phone_orders.models import PhoneOrder

ORDER = [
    own_page(_("order")),
    *fields(Order, "contract", "side", "type"),
    Column(
        _("filled"),
        lambda row: f"{row.filled_quantity} / {row.quantity}",
        numeric=True,
        exported=[(_("filled"), attrgetter("filled_quantity")), (_("lots"), attrgetter("quantity"))],
    ),
    *fields(Order, "limit_price"),
    Column(_("average price"), lambda row: cells.number(row.average_price), numeric=True),
    *fields(Order, "status", "time"),
]


def _changes(order: Order) -> str:
    if not order.is_open or order.pending_change == RequestType.CANCEL:
        return ""
    amend = cells.button(_("Amend"), reverse("admin:amend", args=[order.id]))
    cancel = cells.button(pgettext_lazy("an order", "Cancel"), reverse("admin:cancel", args=[order.id]))
    return format_html("{}{}", "" if order.type == OrderType.MARKET else amend, cancel)


ORDER_ACTIONS = buttons("orders.change_order", _changes)


def _mark(position: MarkedPosition) -> str:
    mark = cells.number(position.mark)
    return cells.two_lines(mark, cells.badge(_("Stale"), "warn")) if position.stale else mark


POSITION = [
    Column(_("contract"), lambda row: row.contract),
    Column(_("lots"), lambda row: f"{row.quantity:+}", numeric=True),
    Column(_("average price"), lambda row: cells.number(row.average_price), numeric=True),
    Column(_("last price"), _mark, numeric=True),
    Column(_("unrealised P&L"), lambda row: cells.gain(row.unrealized_pnl), numeric=True),
    Column(
        _("call, cancel and close prices"),
        lambda row: " · ".join(map(cells.number, row.level_prices.values())),
    ),
    Column(_("close-out"), lambda row: wording.moment(row.close_out)),
]

_AMENDS = {"reversal": _("Reversal"), "correction": _("Correction")}


def _traded(fill: Fill) -> str:
    amends = _AMENDS.get(fill.kind)
    return cells.two_lines(fill.contract, cells.badge(amends, "warn")) if amends else fill.contract


FILL = [
    Column(_("contract"), _traded, sort="contract"),
    *fields(Fill, "side", "quantity", "price", "fee"),
    Column(
        _("realised P&L"),
        lambda row: f"{cells.number(row.realized_pnl)} {row.currency}",
        numeric=True,
        exported=[(_("realised P&L"), attrgetter("realized_pnl")), (_("currency"), attrgetter("currency"))],
    ),
    to_the_second(_("time"), "time"),
]


def _error(fill: Fill) -> str:
    if fill.reverses_id or hasattr(fill, "reversal") or fill.account.is_proprietary:
        return ""
    return cells.button(_("Error trade"), reverse("admin:error_trade", args=[fill.id]))


FILL_ACTIONS = buttons("orders.add_correction", _error)

_REVIEW_TONES = {"unconfirmed": "warn", "confirmed": "good", "disputed": "bad"}

PHONE_ORDER = [
    own_page(_("kind"), lambda row: row.get_act_display(), "act"),
    Column(_("instruction"), lambda row: cells.prose(row.summary)),
    *fields(PhoneOrder, "order", "by"),
    to_the_second(_("time"), "time"),
    Column(
        _("status"),
        lambda row: cells.badge(row.get_status_display(), _REVIEW_TONES.get(row.status, "")),
        sort="status",
    ),
]
PHONE_ORDER_DETAILS = [
    *fields(PhoneOrder, "channel", "reference", "words", "reviewed_at", "reviewed_from"),
    *fields(PhoneOrder, "objection", "answer", "resolved_at", "resolved_by"),
]


def _dispute(row: PhoneOrder) -> str:
    is_open = row.status == PhoneOrder.Status.DISPUTED
    return cells.button(_("Answer"), reverse("admin:answer_dispute", args=[row.id])) if is_open else ""


PHONE_ORDER_ACTIONS = buttons("phone_orders.change_phoneorder", _dispute)

FIX_MESSAGE = [
    to_the_second(_("time"), "time"),
    Column(_("kind"), lambda row: f"{'←' if row.incoming else '→'} {row.type}"),
    Column(_("text"), lambda row: cells.prose(row.text.replace("|", " | "))),
]
