"""Carrying out MXV's halts and stabilising measures (Art. 34, 42)."""

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from accounts.users.models import User
from trading.markets import selectors
from trading.markets.contracts import pattern
from trading.markets.models import Measure
from trading.markets.rulebook import CLOSING_ONLY
from trading.orders import lifecycle, states
from trading.orders.exits import linked
from trading.orders.models import Order


def impose(*, product: str, mode: str, cancel_orders: bool, reason: str, by: User) -> int:
    """On one product or, with none, the whole market. Returns how many orders it cancels.

    Under closing-only, working orders that would open a position are cancelled in any case.
    """
    Measure.objects.create(
        product=product, mode=mode, cancelled_orders=cancel_orders, time=clock.now(), reason=reason, by=by
    )
    rules = selectors.rulebook(fresh=True)
    if not cancel_orders and mode != CLOSING_ONLY:
        return 0
    orders = Order.objects.filter(status__in=states.OPEN)
    orders = orders.filter(contract__regex=pattern(rules.products[product])) if product else orders
    orders = orders if cancel_orders else orders.filter(closing=False)
    count = 0
    for account_id in set(orders.values_list("account", flat=True)):
        with locked(account_id) as account:
            lifecycle.opening_orders(account)  # It marks those that by now only close.
            if cancelled := linked.cancel(account, orders.filter(account=account), by, Cause.MEASURE):
                notify(account, kinds.CANCELLED_BY_MEASURE, count=len(cancelled), reason=reason)
                count += len(cancelled)
    return count
