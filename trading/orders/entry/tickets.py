"""Turning tickets into orders, by the pre-trade rules."""

from typing import Any

from accounts.core.db import bulk
from accounts.core.refusals import Refusal, Unavailable
from accounts.users.models import User
from trading.orders import reasons
from trading.orders.entry import idempotency, intent, rules
from trading.orders.entry.context import PreTradeCheck
from trading.orders.models import Order
from trading.orders.states import Status, WaitsFor
from trading.orders.terms import Bracket, Terms, Ticket


def to_orders(
    tickets: list[Ticket], checks: list[PreTradeCheck], by: User, *, paired: bool = False
) -> list[Order]:
    """Orders for `lifecycle.record_all`: all pending or, if one is refused, all denied."""
    refusal, account, fingerprint = None, checks[0].account, idempotency.fingerprint(tickets)
    try:
        if paired and intent.can_both_trade(checks[0].terms, checks[1].terms):
            raise reasons.PAIR_OVERLAPS()
        for check in checks:
            rules.enforce(check)
    except Unavailable:  # Nothing was decided, so the key stays free for a retry.
        raise
    except Refusal as error:
        refusal = [error.code, error.numbers]
    return [
        bulk.new(
            Order,
            account=account,
            client_order_id=ticket.key,
            fingerprint=fingerprint,
            origin=Order.Origin.CUSTOMER if by.id == account.customer.user_id else Order.Origin.STAFF,
            placed_by_id=by.id,
            time=check.now,
            **({"status": Status.DENIED} if refusal else _first_status(check)),
            trail=check.trail,
            refusal=refusal,
            closing=check.closing,
            **_fields(check.terms),
            **_fields(ticket.bracket),
        )
        for ticket, check in zip(tickets, checks, strict=True)
    ]


def _first_status(check: PreTradeCheck) -> dict[str, str]:
    if check.is_queued:
        return {"status": Status.WAITING, "waits_for": WaitsFor.OPEN}
    if check.closing and intent.waits_for_band(check):
        return {"status": Status.WAITING, "waits_for": WaitsFor.BAND}
    return {"status": Status.PENDING}


def raise_if_denied(orders: list[Order]) -> None:
    """Call it after the lock, so that the denial is kept.

    An order that was taken, and denied later (for want of a link, say), was still a success when placed.
    """
    for order in orders:
        if order.refusal and not order.end_cause and not order.instructions.exists():
            raise Refusal(*order.refusal)


def _fields(given: Terms | Bracket) -> dict[str, Any]:
    return {name: getattr(given, name) for name in given.__dataclass_fields__}
