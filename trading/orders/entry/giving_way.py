"""Taking a closing order: the account's other orders in the contract make room for it."""

from collections.abc import Collection, Sequence

from accounts.notices.causes import Cause
from trading.orders import lifecycle
from trading.orders.entry import intent
from trading.orders.entry.context import PreTradeCheck
from trading.orders.exits import linked
from trading.orders.models import Order


def record(orders: Sequence[Order], checks: Sequence[PreTradeCheck], *, paired: bool = False) -> None:
    """Record orders that were taken in one contract, on a locked account."""
    account = checks[0].account
    for check in checks:
        clear_the_way(check)
    for order in orders:
        lifecycle.record(account, order)
    if paired:
        lifecycle.pair(orders[0], orders[1])
    linked.trim(account, checks[0].contract.code, first=[order.id for order in orders])


def clear_the_way(check: PreTradeCheck) -> None:
    """Cancel the orders that it would trade with, and those that it leaves without margin.

    An order on the same side that is larger than the position needs margin only for the excess, which grows
    by the lots that this one closes.
    """
    if not check.closing or check.is_queued:
        return
    _cancel(check, intent.crossed_orders(check), Cause.CROSSED)
    if alike := {o.order_id for o in check.others if o.side is check.terms.side and not o.closing}:
        opening = [order.id for order in lifecycle.opening_orders(check.account) if order.id in alike]
        if check.after.provisional_margin > check.before.provisional_margin and check.after.available < 0:
            _cancel(check, opening, Cause.MARGIN)


def _cancel(check: PreTradeCheck, order_ids: Collection[int], cause: Cause) -> None:
    lifecycle.cancel(check.account, Order.objects.filter(id__in=order_ids).order_by("id"), None, cause)
