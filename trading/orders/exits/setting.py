"""Setting, changing and clearing a whole position's take-profit and stop-loss, in one step."""

import math
import secrets
from dataclasses import dataclass, replace
from decimal import Decimal

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.refusals import Refusal
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account
from accounts.notices.causes import Cause
from accounts.users.models import User
from trading.markets.contracts import Contract
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons
from trading.orders.entry import giving_way, intent, placing, rules
from trading.orders.entry.context import PreTradeContext, find_contract, prepare_check
from trading.orders.entry.tickets import to_orders
from trading.orders.exits import amending, linked
from trading.orders.exits.flatten import own_orders
from trading.orders.messages import RequestType
from trading.orders.models import Order
from trading.orders.terms import OrderType, Side, Terms, Ticket, TimeInForce
from trading.positions.models import Position
from trading.positions.services import find_position


@dataclass(frozen=True, slots=True, kw_only=True)
class Target:
    """Where an exit goes. It has one of the three."""

    price: Decimal | None = None
    distance: Decimal | None = None
    """From the position's average price."""
    amount: int | None = None
    """The whole position's profit or loss there, in VND before fees."""


def set_exits(
    *,
    account_id: int,
    contract: str,
    take_profit: Target | None,
    stop_loss: Target | None,
    by: User,
    trail: Decimal | None = None,
) -> list[Order]:
    """None clears that exit. All of it is done or, on a refusal, none. Repeating it changes nothing.

    With `trail` the stop-loss trails, from `stop_loss` or else from the market.
    """
    found = find_contract(contract)
    with locked(account_id) as account:
        if (position := find_position(account, found.code)) is None:
            raise reasons.NO_POSITION(contract=contract)
        if too_many := placing.count([account]):
            raise too_many[account.number]
        lifecycle.opening_orders(account)  # It marks as exits those that by now only close.
        closing = [order for order in own_orders(account) if order.contract == found.code and order.closing]
        if position.forced or any(not order.is_exit for order in closing):
            raise reasons.CLOSE_UNDER_WAY(contract=found.code)
        if trail:
            stop_loss = _start_of_trail(account, found, position, stop_loss, trail, closing)
        # One that is ending because its partner filled keeps that partner, which is the reason.
        unpaired = [order.id for order in closing if order.end_cause != Cause.PARTNER]
        Order.objects.filter(id__in=unpaired).update(partner=None)
        stops, limits = (
            _set(
                account,
                _wanted(found, position, kind, target),
                [o.id for o in closing if _is_like(o, kind)],
                by,
            )
            for kind, target in ((OrderType.STOP, stop_loss), (OrderType.LIMIT, take_profit))
        )
        for stop in stops:
            _set_trail(account, stop, trail)
        for stop, limit in zip(stops, limits, strict=False):
            lifecycle.pair(stop, limit, lots=lifecycle.wanted_terms(stop).quantity - stop.filled_quantity)
        for order in closing:
            announce(account, "order", order.id)
    return [*stops, *limits]


def _start_of_trail(
    account: Account,
    contract: Contract,
    position: Position,
    given: Target | None,
    trail: Decimal,
    exits: list[Order],
) -> Target:
    """A stop that trails by this distance already is not moved back."""
    side = Side.SELL if position.lots > 0 else Side.BUY
    stop = _price(contract, position, given, gains=False) if given else None
    terms = Terms(contract=contract.code, side=side, type=OrderType.STOP, quantity=1, stop_price=stop)
    check = PreTradeContext([account], [contract.code]).prepare_ticket(
        account, Ticket("", terms, trail=trail)
    )
    rules.prices_are_on_tick(check)
    rules.trail_has_a_price(check)
    reached = [lifecycle.wanted_terms(order).stop_price for order in exits if order.trail == trail]
    known = [price for price in (check.terms.stop_price, *reached) if price is not None]
    return Target(price=max(known) if side is Side.SELL else min(known))


def _set_trail(account: Account, stop: Order, trail: Decimal | None) -> None:
    stop.refresh_from_db()
    if stop.trail != trail:
        stop.trail = trail
        lifecycle.store(account, stop)
        if trail:
            lifecycle.start_trail(stop, lifecycle.wanted_terms(stop))


def _is_like(order: Order, kind: OrderType) -> bool:
    return order.terms.type.has_stop == kind.has_stop


def _wanted(contract: Contract, position: Position, kind: OrderType, target: Target | None) -> list[Terms]:
    """Orders within the order limit that together close the position."""
    if target is None:
        return []
    held, most = (
        abs(position.lots),
        rulebook().policy(book_date(clock.now()), contract.product).order_limit_lots,
    )
    price = _price(contract, position, target, gains=kind is OrderType.LIMIT)
    return [
        Terms(
            contract=contract.code,
            side=Side.SELL if position.lots > 0 else Side.BUY,
            type=kind,
            quantity=min(most, held - done),
            limit_price=price if kind.has_limit else None,
            stop_price=price if kind.has_stop else None,
            time_in_force=TimeInForce.DAY if contract.prompt else TimeInForce.GTC,
        )
        for done in range(0, held, most)
    ]


def _price(contract: Contract, position: Position, target: Target, *, gains: bool) -> Decimal:
    """Rounded to the tick in the customer's favour: it gains at least so much, or loses at most."""
    if target.price is not None:
        return target.price
    product, long = contract.product, position.lots > 0
    rate = rulebook().rate(product.currency, book_date(clock.now())).conversion
    distance = target.distance or (target.amount or 0) / (abs(position.lots) * product.point_value * rate)
    exact = position.cost / position.lots + (distance if gains == long else -distance)
    return (math.ceil if long else math.floor)(exact / product.tick_size) * product.tick_size


def _set(account: Account, wanted: list[Terms], existing_ids: list[int], by: User) -> list[Order]:
    """Exits are amended where they can be, so that they never leave the exchange. Others give way."""
    existing = Order.objects.filter(id__in=existing_ids).order_by("id")
    if not wanted:
        linked.cancel(account, existing, by)
        return []
    standing = [order for order in existing if order.is_open and order.pending_change != RequestType.CANCEL]
    alike = all((o.type, o.time_in_force) == (wanted[0].type, wanted[0].time_in_force) for o in standing)
    is_kept = [
        (o.limit_price, o.stop_price) == (wanted[0].limit_price, wanted[0].stop_price) for o in standing
    ]
    leaves_exchange = intent.waits_for_band(prepare_check(account, wanted[0])) and not all(
        kept or order.waits_for for kept, order in zip(is_kept, standing, strict=True)
    )
    if leaves_exchange or not alike or len(standing) != len(wanted):
        return [_place(account, terms, by) for terms in wanted]
    for order, terms in zip(standing, wanted, strict=True):
        order.refresh_from_db()
        total = replace(terms, quantity=order.filled_quantity + terms.quantity)
        if total != lifecycle.wanted_terms(order):
            rules.take_profit_is_ahead(prepare_check(account, total, amending=order))
            amending.amend(account, order, total, by)
    return standing


def _place(account: Account, terms: Terms, by: User) -> Order:
    check = prepare_check(account, terms)
    rules.take_profit_is_ahead(check)
    (order,) = to_orders([Ticket(f" exit {secrets.token_hex(8)}", terms)], [check], by)
    if order.refusal:
        raise Refusal(*order.refusal)
    giving_way.record([order], [check])
    return order
