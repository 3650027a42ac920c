"""Fills that staff booked for want of a report, and the reports that come for them after all.

Such a fill has no id of the exchange's. A report is taken to be of it if the report's trade lies among
the lots that the exchange had filled by then. The account is locked.
"""

import secrets
from dataclasses import replace
from datetime import datetime
from decimal import Decimal

from accounts.core import clock
from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders.breaks import open_break
from trading.orders.execution import corrections, fills
from trading.orders.messages import ExchangeStatus, Execution, Report, TradeChange
from trading.orders.models import Break, LateReport, Order, StaffFill


def book(account: Account, order: Order, *, lots: int, price: Decimal, time: datetime, by: User) -> None:
    """The caller stores the order."""
    execution = Execution(id=f"staff {secrets.token_hex(8)}", quantity=lots, price=price, time=time)
    report = Report(
        ref="",
        status=ExchangeStatus.WORKING,
        account=account.exchange_id,
        contract=order.contract,
        side=order.terms.side,
        filled_quantity=0,
    )
    fills.book(account, order, report, execution)
    order.has_staff_fills = True
    StaffFill.objects.create(
        fill=order.fills.get(execution_id=execution.id),
        filled_by_then=max(order.filled_quantity, order.reported_quantity),
        by=by,
        time=clock.now(),
    )


def unbooked_part(account: Account, order: Order, report: Report, execution: Execution) -> Execution | None:
    """What is left of a reported trade after the lots that staff have booked. The caller stores the order."""
    matched = LateReport.objects.filter(staff_fill__fill__order=order, execution_id=execution.id)
    if matched.exists() or order.fills.filter(execution_id=execution.id).exists():
        return None
    left = execution.quantity
    candidates = StaffFill.objects.filter(fill__order=order).select_related("fill").order_by("id")
    likeliest_first = sorted(
        candidates, key=lambda each: (each.fill.price != execution.price, each.fill.quantity != left)
    )
    for booked in likeliest_first:
        lots = min(left, booked.fill.quantity - sum(each.quantity for each in booked.reports.all()))
        is_another = (
            booked.fill.price != execution.price and order.filled_quantity + left <= booked.filled_by_then
        )
        if lots and not is_another and _came_before(booked, report, execution):
            booked.reports.create(execution_id=execution.id, quantity=lots, price=execution.price)
            left -= lots
            _compare_prices(account, order, booked, execution)
    return replace(execution, quantity=left) if left else None


def redirect_corrections(account: Account, order: Order) -> None:
    """Apply to a staff's fill the corrections of the trade that it stands for, if it stands for just that."""
    for correction in order.corrections.filter(fill=None):
        matches = list(
            LateReport.objects.filter(staff_fill__fill__order=order, execution_id=correction.refers_to)
        )
        if len(matches) == 1 and matches[0].quantity == matches[0].staff_fill.fill.quantity:
            correction.refers_to = matches[0].staff_fill.fill.execution_id
            correction.save(update_fields=["refers_to"])
        elif matches:
            open_break(Break.Kind.CORRECTION, correction.refers_to, order)
    corrections.apply_waiting(account, order)


def _came_before(booked: StaffFill, report: Report, execution: Execution) -> bool:
    """By the exchange's running total or, in a list of fills that gives none, by the time."""
    if report.filled_quantity:
        return report.filled_quantity - execution.quantity < booked.filled_by_then
    return execution.time <= booked.time


def _compare_prices(account: Account, order: Order, booked: StaffFill, execution: Execution) -> None:
    """The exchange's price is the right one. A fill that is just this trade is corrected to it."""
    fill = booked.fill
    if execution.price == fill.price:
        return
    open_break(
        Break.Kind.MISMATCH, f"{fill.quantity} @ {fill.price} ≠ {execution}", order, cause=execution.id
    )
    if execution.quantity == fill.quantity and booked.reports.count() == 1:
        change = TradeChange(
            ref="",
            id=execution.id,
            refers_to=fill.execution_id,
            quantity=fill.quantity,
            price=execution.price,
        )
        corrections.record_trade_change(account, order, change)
