"""Getting out: cancelling every order, closing a position, flattening the account."""

from contextlib import suppress
from dataclasses import replace

from django.db.models import Q

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Refusal
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.users.models import User
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons, states
from trading.orders.entry import giving_way
from trading.orders.entry.context import PreTradeContext, find_contract, prepare_check
from trading.orders.entry.tickets import raise_if_denied, to_orders
from trading.orders.exits import linked
from trading.orders.models import CloseRequest, Order
from trading.orders.terms import NO_BRACKET, OrderType, Side, Terms, Ticket
from trading.positions.models import Position
from trading.positions.services import find_position


def cancel_all(*, account_id: int, by: User, contract: str = "") -> list[Order]:
    code = contract and _code(contract)
    with locked(account_id) as account:
        orders = [order for order in own_orders(account) if code in ("", order.contract)]
        listed = [order for order in orders if order.is_open]
        linked.cancel(account, orders, by)
    return listed


def close_position(
    *, account_id: int, contract: str, client_order_id: str, by: User, quantity: int | None = None
) -> list[Order]:
    """Close so many lots, or all. If the close is refused, the contract's orders are left alone."""
    code = _code(contract)
    with locked(account_id) as account:
        orders = _made_before(account, client_order_id, f"close {contract[:32]} {quantity or 'all'}")
        if orders is None:
            position = find_position(account, code)
            orders = _close(account, position, client_order_id, by, quantity) if position else []
    if not orders:
        raise reasons.NO_POSITION(contract=contract)
    raise_if_denied(orders)
    return orders


def reverse_position(*, account_id: int, contract: str, client_order_id: str, by: User) -> list[Order]:
    """Close the position and, once it is closed, open as many lots on the other side.

    If that could not be opened now, nothing is closed.
    """
    code = _code(contract)
    with locked(account_id) as account:
        orders = _made_before(account, client_order_id, f"reverse {contract[:32]}")
        if orders is None:
            position = find_position(account, code)
            orders = _reverse(account, position, client_order_id, by) if position else []
    if not orders:
        raise reasons.NO_POSITION(contract=contract)
    raise_if_denied(orders)
    return orders


def flatten(*, account_id: int, client_order_id: str, by: User) -> list[Order]:
    """Each position is closed or denied by itself, so that one shut market does not hold up the rest."""
    with locked(account_id) as account:
        if (orders := _made_before(account, client_order_id, "flatten")) is not None:
            return orders
        positions = {
            each.contract: each for each in Position.objects.filter(account=account).order_by("contract")
        }
        linked.cancel(
            account, [order for order in own_orders(account) if order.contract not in positions], by
        )
        return [order for each in positions.values() for order in _close(account, each, client_order_id, by)]


def own_orders(account: Account) -> list[Order]:
    """Those that the customer may cancel: open ones, and exits that have given way and may return."""
    orders = Order.objects.filter(Q(status__in=states.OPEN) | Q(full_quantity__isnull=False), account=account)
    return list(orders.exclude(origin__in=Order.FORCED).order_by("-id"))


def _close(
    account: Account, position: Position, key: str, by: User, quantity: int | None = None
) -> list[Order]:
    """Market orders within the order limit. They wait in the outbox until the exits have given way.

    Closing every lot also cancels the contract's orders that are not exits.
    """
    code, held = position.contract, abs(position.lots)
    if quantity and quantity > held:
        raise reasons.MORE_THAN_HELD(contract=code, held=held)
    lots, side = quantity or held, Side.SELL if position.lots > 0 else Side.BUY
    most = rulebook().policy(book_date(clock.now()), rulebook().contract(code).product).order_limit_lots
    tickets = [
        Ticket(
            f"{key} {code} {done}",  # No id that a client gives holds a space.
            Terms(contract=code, side=side, type=OrderType.MARKET, quantity=min(most, lots - done)),
        )
        for done in range(0, lots, most)
    ]
    checks = [replace(prepare_check(account, ticket.terms), closing=True) for ticket in tickets]
    orders = to_orders(tickets, checks, by)
    if not orders[0].is_open:
        lifecycle.record_all(orders)
        return orders
    if lots == held and checks[0].others:
        lifecycle.opening_orders(account)  # It marks as exits those that by now only close.
        others = [order for order in own_orders(account) if order.contract == code and not order.is_exit]
        lifecycle.cancel(account, others, by)
    giving_way.record(orders, checks)
    return orders


def _reverse(account: Account, position: Position, key: str, by: User) -> list[Order]:
    code, held, side = position.contract, abs(position.lots), Side.SELL if position.lots > 0 else Side.BUY
    terms = Terms(contract=code, side=side, type=OrderType.MARKET, quantity=held)
    context = PreTradeContext([account], [code])
    context.leave_out(account, [order.id for order in own_orders(account) if order.contract == code])
    both = context.prepare_check(account, replace(terms, quantity=2 * held), NO_BRACKET)
    (opening,) = to_orders([Ticket(f"{key} {code} reverse", terms)], [replace(both, terms=terms)], by)
    closes = _close(account, position, key, by) if opening.is_open else []
    if closes and not closes[0].is_open:
        return closes
    if closes:
        opening.status, opening.waits_for = states.Status.WAITING, states.WaitsFor.CLOSE
    lifecycle.record(account, opening)
    return [*closes, opening]


def _made_before(account: Account, key: str, asked: str) -> list[Order] | None:
    """The orders that a request with this key made. If there was none, the key is now used up."""
    orders = list(Order.objects.filter(account=account, client_order_id__startswith=f"{key} ").order_by("id"))
    earlier = CloseRequest.objects.filter(account=account, client_order_id=key).first()
    if earlier:
        is_conflict = earlier.asked != asked
    elif orders:  # Made before requests were recorded, when only whole positions could be closed.
        is_conflict = asked != "flatten" and any(asked != f"close {each.contract} all" for each in orders)
    else:
        is_conflict = Order.objects.filter(account=account, client_order_id=key).exists()
    if is_conflict:
        raise IDEMPOTENCY_CONFLICT(key=key)
    if earlier or orders:
        return orders
    CloseRequest.objects.create(account=account, client_order_id=key, asked=asked)
    return None


def _code(contract: str) -> str:
    """A rolling symbol stands for today's contract. An unknown code has no orders and no position."""
    with suppress(Refusal):
        return find_contract(contract).code
    return contract
