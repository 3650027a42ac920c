"""Placing, amending and cancelling orders."""

from dataclasses import replace
from decimal import Decimal

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.users.models import User
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons
from trading.orders.entry import placing
from trading.orders.entry.context import find_contract
from trading.orders.entry.placing import Placement
from trading.orders.exits import amending, linked, trailing
from trading.orders.messages import RequestType
from trading.orders.models import Order
from trading.orders.states import Status
from trading.orders.terms import NO_BRACKET, Bracket, OrderType, Terms, Ticket, TimeInForce


def place_order(
    *,
    account_id: int,
    client_order_id: str,
    terms: Terms,
    by: User,
    bracket: Bracket = NO_BRACKET,
    queue: bool = False,
    trail: Decimal | None = None,
) -> Order:
    """Check the order and queue it for the exchange, in one transaction.

    A refused order is kept as denied. Repeating a `client_order_id` gives the first outcome again.
    """
    return placing.place(Placement(account_id, [Ticket(client_order_id, terms, bracket, queue, trail)], by))[
        0
    ]


def place_pair(*, account_id: int, first: Ticket, second: Ticket, by: User) -> list[Order]:
    """Each lot that either order fills is taken off the other. Both are taken, or neither."""
    a, b = first.terms, second.terms
    fleeting = {a.time_in_force, b.time_in_force} & {TimeInForce.IOC, TimeInForce.FOK}
    alike = (a.contract, a.quantity) == (b.contract, b.quantity)
    if not alike or fleeting or OrderType.MARKET in (a.type, b.type) or first.key == second.key:
        raise reasons.NOT_A_PAIR()
    return placing.place(Placement(account_id, [first, second], by))


def amend_order(
    *,
    account_id: int,
    order_id: int,
    by: User,
    quantity: int | None = None,
    limit_price: Decimal | None = None,
    stop_price: Decimal | None = None,
) -> Order:
    """Ask for new terms (Art. 31). `quantity` is the new total, filled lots included."""
    with locked(account_id) as account:
        order = Order.objects.get(account=account, id=order_id)
        if not order.is_open or order.pending_change == RequestType.CANCEL:
            raise reasons.ORDER_NOT_OPEN(order_status=order.status)
        wanted = lifecycle.wanted_terms(order)
        terms = _amended(wanted, quantity, limit_price, stop_price)
        if terms.quantity <= order.filled_quantity:
            raise reasons.BELOW_FILLED(filled=order.filled_quantity)
        if terms == wanted:
            return order
        if too_many := placing.count([account]):
            raise too_many[account.number]
        trailing.follow_amendment(order, terms)
        amending.amend(account, order, terms, by)
    return order


def cancel_order(*, account_id: int, order_id: int, by: User) -> Order:
    """Ask to cancel what is unfilled. It waits for a link that is down."""
    with locked(account_id) as account:
        order = Order.objects.get(account=account, id=order_id)
        if order.status == Status.CANCELLED or order.pending_change == RequestType.CANCEL:
            lifecycle.cancel(account, [order], by)  # If it has only given way, it must not return.
            return order
        if not order.is_open:
            raise reasons.ORDER_NOT_OPEN(order_status=order.status)
        if order.is_forced:
            raise reasons.BEING_CLOSED(contract=order.contract)
        quote = prices.latest([order.contract]).get(order.contract)
        phase = rulebook().market(find_contract(order.contract), quote, clock.now()).phase
        if not (phase.takes_cancellations or order.waits_for):
            raise reasons.NO_CANCEL(contract=order.contract, phase=phase)
        linked.cancel(account, [order], by)
    return order


def _amended(terms: Terms, quantity: int | None, limit: Decimal | None, stop: Decimal | None) -> Terms:
    foreign_price = (limit is not None and not terms.type.has_limit) or (
        stop is not None and not terms.type.has_stop
    )
    if terms.type is OrderType.MARKET or foreign_price:
        raise reasons.NOT_AMENDABLE()
    return replace(
        terms,
        quantity=terms.quantity if quantity is None else quantity,
        limit_price=terms.limit_price if limit is None else limit,
        stop_price=terms.stop_price if stop is None else stop,
    )
