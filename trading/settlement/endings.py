"""What ends with a trade date: orders that last no longer, and contracts that settle in cash."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, states
from trading.orders.execution import corrections, fills
from trading.orders.models import Fill, Order
from trading.orders.terms import TimeInForce
from trading.positions.models import Position
from trading.positions.selectors import held_contracts
from trading.positions.services import net_lots
from trading.settlement.models import FinalPrice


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
                None,
                Cause.EXPIRED,
            )


def final_price(code: str) -> Decimal | None:
    return FinalPrice.objects.filter(contract=code).order_by("id").values_list("price", flat=True).last()


def apply_final_prices(open_day: date) -> None:
    """Settle at each new final price, and correct what was settled at another. It can be repeated."""
    for final in FinalPrice.objects.filter(applied_at=None).select_related("by").order_by("id"):
        if rulebook().contract(final.contract).last_trading > open_day:
            continue  # The closes have yet to reach its last day.
        if final.price == final_price(final.contract):
            _correct_settlements(final)
            settle_in_cash(open_day, final_price)
        FinalPrice.objects.filter(id=final.id).update(applied_at=clock.now())


def settle_in_cash(day: date, price_of: Callable[[str], Decimal | None]) -> None:
    """End expired positions at their final price (Art. 39.2). Those that have none yet stay open."""
    for code in held_contracts():
        contract = rulebook().contract(code)
        is_due = contract.last_trading <= day and contract.product.expiry.is_cash_settled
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


def _correct_settlements(final: FinalPrice) -> None:
    wrong = _cash_settlements(final.contract).exclude(price=final.price)
    for account_id in sorted(set(wrong.values_list("account", flat=True))):
        with locked(account_id) as account:
            for fill in wrong.filter(account=account).select_related("order"):
                corrections.reprice_cash_settlement(
                    account, fill, price=final.price, reason=final.reason, by=final.by
                )


def _cash_settlements(code: str) -> QuerySet[Fill]:
    """As they stand. Unlike a close-out, no order for them went to the exchange."""
    standing = Fill.objects.filter(contract=code, reverses=None, reversal=None)
    return standing.filter(order__origin=Order.Origin.EXPIRY, order__instructions=None)
