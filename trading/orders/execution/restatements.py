"""Changes that the exchange makes to an order unasked: new terms, and lots given back by a cancelled trade.

Each is taken, whatever margin it needs, and shown to staff as a break. The account is locked.
"""

from dataclasses import replace

from accounts.core import clock
from accounts.core.money import spell
from accounts.customers.models import Account
from trading.orders import lifecycle
from trading.orders.breaks import open_break
from trading.orders.messages import ExchangeStatus, Report, RequestType
from trading.orders.models import Break, Instruction, Order
from trading.orders.states import Status
from trading.orders.terms import Terms


def stated_terms(order: Order, report: Report) -> Terms | None:
    """None if they are the order's. The limit that protects a market or stop order is not a term."""
    kind = order.terms.type
    stated = {
        "quantity": report.quantity or None,
        "limit_price": report.limit_price if kind.has_limit else None,
        "stop_price": report.stop_price if kind.has_stop else None,
    }
    changes = {name: new for name, new in stated.items() if new not in (None, getattr(order, name))}
    return replace(order.terms, **changes) if changes else None  # type: ignore[arg-type]


def is_outdated(order: Order, report: Report, *, is_repeat: bool = False) -> bool:
    """Whether it describes the order as it was before the exchange last changed it."""
    if order.restated_at is None:
        return False
    if report.time is None or report.time == order.restated_at:
        return is_repeat
    return report.time < order.restated_at


def take_terms(account: Account, instruction: Instruction, report: Report) -> bool:
    """Returns whether the terms changed. The caller stores the order."""
    order = instruction.order
    is_status = report.status in (ExchangeStatus.WORKING, ExchangeStatus.FILLED) and not report.execution
    is_unasked = report.is_restatement or instruction.sent_at is None  # Or made in another program.
    terms = stated_terms(order, report) if is_unasked or is_status else None
    if terms is None or lifecycle.accepted_ref(order) != instruction.ref:
        return False
    if not is_unasked and order.instructions.filter(ask=RequestType.AMEND, state=Instruction.State.SENT):
        return False
    is_filled = order.status == Status.FILLED
    change = f"{_describe(order.terms)} → {_describe(terms)}"
    open_break(Break.Kind.ALTERED, f"{change} {report.text}".strip(), order, cause=change)
    lifecycle.take_terms(order, terms)
    order.restated_at = report.time or clock.now()
    if report.status is ExchangeStatus.WORKING and terms.quantity > order.filled_quantity and is_filled:
        lifecycle.reopen(account, order)
    return True


def give_back(account: Account, order: Order, report: Report, *, is_trade_change: bool = False) -> bool:
    """Put cancelled lots back on offer, if the exchange has. Returns whether it has."""
    may_work = order.is_open or order.status == Status.FILLED
    if not (order.reversed_quantity > 0 and may_work and report.status is ExchangeStatus.WORKING):
        return False
    if report.unfilled_quantity is None or is_outdated(order, report):
        return False
    still_filled = (report.quantity or order.quantity) - report.unfilled_quantity
    lots = min(order.reversed_quantity, order.filled_quantity - still_filled)
    if lots <= 0 or not report.unfilled_quantity or _has_traded_since(order, report, is_trade_change):
        return False
    order.filled_quantity -= lots
    order.reversed_quantity -= lots
    order.reported_quantity = max(order.filled_quantity, still_filled)
    order.restated_at = report.time or clock.now()
    lifecycle.reopen(account, order)
    open_break(Break.Kind.ALTERED, report, order, cause=f"reopened {order.restated_at}")
    return True


def _has_traded_since(order: Order, report: Report, is_trade_change: bool) -> bool:
    """At the same instant, a trade's cancellation follows the trade, and a status may have preceded it."""
    if report.time is None:
        return not is_trade_change
    trades = order.fills.filter(reverses=None, replaces=None)
    return trades.filter(**{"time__gt" if is_trade_change else "time__gte": report.time}).exists()


def _describe(terms: Terms) -> str:
    prices = [spell(price) for price in (terms.stop_price, terms.limit_price) if price is not None]
    return " @ ".join([str(terms.quantity), *prices])
