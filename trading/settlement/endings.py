"""What ends with a trade date: orders that last no longer, and contracts that settle in cash."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, states
from trading.orders.execution import fills
from trading.orders.models import Order
from trading.orders.terms import TimeInForce
from trading.positions.models import Position
from trading.positions.selectors import held_contracts
from trading.positions.services import net_lots


def cancel_outlived_orders(day: date) -> None:
    """The exchange expires them. One that it has not, or has not told us of, is cancelled."""
    rules, orders = rulebook(), Order.objects.filter(status__in=states.OPEN, pending_change="")

    def has_ended(order: Order) -> bool:
        contract = rules.contract(order.contract)
        if order.time_in_force == TimeInForce.GTC:
            return contract.last_trading <= day
        return (order.expire_date or rules.trade_date(contract.product, order.time)) <= day

    for account_id in {order.account_id for order in orders.iterator() if has_ended(order)}:
        with locked(account_id) as account:
            lifecycle.cancel(
                account,
                (o for o in lifecycle.open_orders(account) if not o.pending_change and has_ended(o)),
                by=None,
            )


def settle_in_cash(day: date, price_of: Callable[[str], Decimal | None]) -> None:
    """At the settlement price of the last day (Art. 39.2). The close names that price if it is missing."""
    for code in held_contracts():
        contract = rulebook().contract(code)
        is_due = contract.last_trading <= day and not contract.product.expiry.is_deliverable
        if not is_due or (price := price_of(code)) is None:
            continue
        for account_id in Position.objects.filter(contract=code).values_list("account", flat=True):
            with locked(account_id) as account:
                if lots := net_lots(account, code):
                    origin = Order.Origin.EXPIRY
                    fills.book_off_screen(
                        account, contract, lots=-lots, price=price, origin=origin, by=None, on=day
                    )
                    notify(account, kinds.CASH_SETTLED, contract=code, price=price)
