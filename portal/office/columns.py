"""What is shown of each kind of record."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any

from django.urls import reverse
from django.utils.html import format_html, format_html_join
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from accounts.core import clock, wording
from accounts.funding.models import Deposit, Withdrawal
from accounts.notices.models import Delivery, Notice
from portal.office import cells
from portal.office.tables import Column, account_column, buttons, fields, to_the_second
from trading.markets.models import Measure
from trading.orders.messages import RequestType
from trading.orders.models import Break, Fill, Order
from trading.orders.terms import OrderType
from trading.orders.valuation.mark_to_market import MarkedPosition
from trading.risk.models import ForcedClose, MarginCall, QuoteOrder
from trading.settlement.models import DayClose

ACCOUNT = account_column(_("account"), attrgetter("account"), "account__number")


def own_page(label: StrOrPromise, text: Callable[[Any], object] = str, sort: str = "id") -> Column:
    return Column(label, lambda row: cells.link(row, text(row)), sort=sort)


def own_day(label: StrOrPromise, name: str) -> Column:
    day = attrgetter(name)
    return Column(
        label, lambda row: cells.link(row, wording.day(day(row))), sort=name, exported=[(label, day)]
    )


def figure(label: StrOrPromise, name: str, spell: Callable[[int], object] = wording.vnd) -> Column:
    """Of a row that has `figures`, such as a `Valuation`."""
    read = attrgetter(f"figures.{name}")
    return Column(label, lambda row: spell(read(row)), numeric=True, exported=[(label, read)])


BALANCE = figure(_("balance"), "balance")
UNREALIZED = figure(_("unrealised P&L"), "unrealized_pnl", cells.gain)
EQUITY = figure(_("equity"), "equity")
REQUIRED = figure(_("required margin"), "required_margin")
RATIO = Column(_("margin ratio"), lambda row: cells.ratio(row.figures), numeric=True)
AVAILABLE = figure(_("available"), "available")
SHORTFALL = figure(_("shortfall now"), "shortfall")
FIGURES = [
    BALANCE,
    UNREALIZED,
    EQUITY,
    REQUIRED,
    RATIO,
    AVAILABLE,
    figure(_("held for withdrawals"), "pending_withdrawals"),
    figure(_("withdrawable"), "withdrawable"),
]

DEPOSIT = fields(Deposit, "amount", "bank_reference", "time", "confirmed_by")


def _decisions(withdrawal: Withdrawal) -> str:
    def button(text: object, name: str, style: str = "") -> str:
        return cells.button(text, reverse(f"admin:{name}", args=[withdrawal.id]), style)

    if withdrawal.status == Withdrawal.Status.PAID:
        return button(_("Returned by the bank"), "return")
    if withdrawal.status != Withdrawal.Status.HELD:
        return ""
    is_proposed = withdrawal.proposal_set.filter(status="waiting").exists()
    pay = cells.badge(_("Awaiting approval"), "info") if is_proposed else button(_("Pay"), "pay", "primary")
    return format_html("{}{}", pay, button(_("Release"), "release"))


PAYMENT = [
    own_page(_("withdrawal")),
    *fields(Withdrawal, "amount", "status", "time"),
    Column(
        _("pay to"),
        lambda row: cells.two_lines(row.bank_account_number, row.bank_name),
        exported=[
            (_("bank account number"), attrgetter("bank_account_number")),
            (_("bank"), attrgetter("bank_name")),
        ],
    ),
]
WITHDRAWAL = [*PAYMENT, buttons("funding.change_withdrawal", _decisions)]
PAYEE = [
    Column(_("account"), cells.account),
    Column(_("bank account"), lambda row: row.customer.bank_account),
]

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


ORDER_ACTS = buttons("orders.change_order", _changes)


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


FILL_ACTS = buttons("orders.add_correction", _error)

FIX_MESSAGE = [
    to_the_second(_("time"), "time"),
    Column(_("kind"), lambda row: f"{'←' if row.incoming else '→'} {row.type}"),
    Column(_("text"), lambda row: cells.prose(row.text.replace("|", " | "))),
]

MEASURE = [
    Column(_("product"), lambda row: row.product or _("The whole market")),
    Column(_("status"), lambda row: cells.status(row.mode, row.get_mode_display())),
    *fields(Measure, "cancelled_orders", "time", "by"),
    Column(_("reason"), lambda row: cells.prose(row.reason)),
]

HIT = [
    ACCOUNT,
    Column(_("ratio now"), lambda row: cells.ratio(row.before), numeric=True),
    Column(_("ratio after"), lambda row: cells.ratio(row.after), numeric=True),
    Column(_("equity after"), lambda row: wording.vnd(row.after.equity), numeric=True),
    Column(_("shortfall after"), lambda row: wording.vnd(row.after.shortfall), numeric=True),
]

MARGIN_CALL = fields(MarginCall, "amount", "level", "status", "time", "due", "ended_at")


def _press(call: MarginCall) -> str:
    if call.status != MarginCall.Status.OPEN:
        return ""
    if call.due <= clock.now():
        url = reverse("admin:force_close", args=[call.account_id])
        return cells.button(_("Overdue: force a close"), f"{url}?ground=overdue", "danger")
    return cells.button(_("Call sooner"), reverse("admin:call_sooner", args=[call.account_id]))


CALL_ACTS = buttons("risk.add_forcedclose", _press)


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


def _quote(row: QuoteOrder) -> str:
    if row.status != QuoteOrder.Status.REQUESTED:
        return ""
    fill = cells.button(_("Record the price"), reverse("admin:fill_quote", args=[row.id]), "primary")
    decline = cells.button(_("Decline"), reverse("admin:decline_quote", args=[row.id]))
    return format_html("{}{}", fill, "" if row.forced_close_id else decline)


QUOTE_ORDER = [
    *fields(QuoteOrder, "contract", "quantity", "status", "forced_close", "time"),
    buttons("risk.change_quoteorder", _quote),
]


def _deliveries(notice: Notice) -> str:
    def state(delivery: Delivery) -> str:
        if delivery.sent_at:
            return cells.badge(_("Sent"), "good")
        return cells.badge(_("Failed"), "bad") if delivery.attempts else cells.badge(_("Queued"), "warn")

    return format_html_join(
        " ", "{}", ((cells.two_lines(state(each), each.address),) for each in notice.deliveries.all())
    )


DELIVERED_NOTICE = [
    account_column(_("account"), attrgetter("notice.account")),
    Column(_("notice"), lambda row: cells.link(row.notice)),
]
DELIVERY = [
    *fields(Delivery, "channel", "address", "sent_at", "attempts"),
    Column(
        _("next attempt"),
        lambda row: None if row.sent_at else wording.moment(row.due_at),
        exported=[(_("next attempt"), lambda row: None if row.sent_at else row.due_at)],
    ),
    *fields(Delivery, "error"),
]
NOTICE = [
    own_page(_("notice")),
    Column(_("text"), lambda row: cells.prose(row.text)),
    *fields(Notice, "time"),
    Column(_("delivery"), _deliveries),
]


def _resolve(row: Break) -> str:
    return "" if row.resolved_by_id else cells.button(_("Resolve"), reverse("admin:resolve", args=[row.id]))


BREAK = [
    own_page(_("break"), cells.prose),
    *fields(Break, "order", "time"),
    Column(
        _("status"),
        lambda row: (
            cells.badge(_("Resolved"), "good") if row.resolved_by_id else cells.badge(_("Unresolved"), "bad")
        ),
    ),
    buttons("orders.change_break", _resolve),
]


def _enter_prices(close: DayClose) -> str:
    url = reverse("admin:settlements", args=[close.id])
    return cells.button(_("Enter prices"), url, "primary") if close.missing_prices else ""


def _settled(close: DayClose) -> str:
    return f"{wording.number(close.accounts_done)} / {wording.number(close.accounts)}"


DAY_CLOSE = [
    *fields(DayClose, "trade_date", "finished_at"),
    Column(_("accounts settled"), _settled, numeric=True),
    Column(_("missing settlement prices"), lambda row: cells.prose(", ".join(row.missing_prices))),
    buttons("settlement.change_dayclose", _enter_prices),
]
