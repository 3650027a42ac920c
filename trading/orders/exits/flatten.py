"""Getting out: cancelling every order, closing a position, flattening the account."""

from dataclasses import replace

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.refusals import IDEMPOTENCY_CONFLICT
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.users.models import User
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons
from trading.orders.entry.context import prepare_check
from trading.orders.entry.tickets import raise_if_denied, to_orders
from trading.orders.models import Order
from trading.orders.terms import OrderType, Side, Terms, Ticket
from trading.positions.models import Position


def cancel_all(*, account_id: int, by: User, contract: str = "") -> list[Order]:
    with locked(account_id) as account:
        orders = [order for order in _open_orders(account) if contract in ("", order.contract)]
        lifecycle.cancel(account, orders, by)
    return orders


def close_position(*, account_id: int, contract: str, client_order_id: str, by: User) -> list[Order]:
    """If the close is refused, the contract's orders are left alone: they may be its stop-loss."""
    with locked(account_id) as account:
        orders = _made_before(account, client_order_id)
        if any(order.contract != contract for order in orders):
            raise IDEMPOTENCY_CONFLICT(key=client_order_id)
        if not orders:
            position = Position.objects.filter(account=account, contract=contract).first()
            if position is None:
                raise reasons.NO_POSITION(contract=contract)
            orders = _close(account, position, client_order_id, by)
    raise_if_denied(orders)
    return orders


def flatten(*, account_id: int, client_order_id: str, by: User) -> list[Order]:
    """Each position is closed or denied by itself, so that one shut market does not hold up the rest."""
    with locked(account_id) as account:
        if orders := _made_before(account, client_order_id):
            return orders
        positions = {
            each.contract: each for each in Position.objects.filter(account=account).order_by("contract")
        }
        lifecycle.cancel(
            account, [order for order in _open_orders(account) if order.contract not in positions], by
        )
        return [order for each in positions.values() for order in _close(account, each, client_order_id, by)]


def _close(account: Account, position: Position, key: str, by: User) -> list[Order]:
    """Market orders within the order limit. They wait in the outbox for the cancellations, and shrink
    by whatever those orders close meanwhile."""
    others = [order for order in _open_orders(account) if order.contract == position.contract]
    policy = rulebook().policy(book_date(clock.now()), rulebook().contract(position.contract).product)
    lots, most = abs(position.lots), policy.order_limit_lots
    side = Side.SELL if position.lots > 0 else Side.BUY
    tickets = [
        Ticket(
            f"{key} {position.contract} {done}",  # No id that a client gives holds a space.
            Terms(
                contract=position.contract, side=side, type=OrderType.MARKET, quantity=min(most, lots - done)
            ),
        )
        for done in range(0, lots, most)
    ]
    checks = [replace(prepare_check(account, ticket.terms), closing=True) for ticket in tickets]
    orders = to_orders(tickets, checks, by)
    lifecycle.record_all(orders)
    if orders[0].is_open:
        lifecycle.cancel(account, others, by)
    return orders


def _made_before(account: Account, key: str) -> list[Order]:
    return list(Order.objects.filter(account=account, client_order_id__startswith=f"{key} ").order_by("id"))


def _open_orders(account: Account) -> list[Order]:
    return [order for order in lifecycle.open_orders(account) if not order.is_forced]
