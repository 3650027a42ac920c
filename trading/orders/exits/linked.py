"""Orders that follow others: a bracket's exits, one-cancels-other pairs, and orders that only close.

All of it happens in the transaction that books the fill or takes the order, so no crash can come between.
"""

import secrets
from collections.abc import Collection, Iterable
from dataclasses import asdict, replace

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.core import clock
from accounts.core.db.prepared import ID_ORDER, Parameter, prepared
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from accounts.users.models import User
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders import doubts, lifecycle
from trading.orders.breaks import open_break
from trading.orders.exits import endings
from trading.orders.exits.shares import Claim, Share, share
from trading.orders.messages import RequestType
from trading.orders.models import UNSETTLED, Break, Order
from trading.orders.states import Status, WaitsFor
from trading.orders.terms import OrderType, Side, Terms, TimeInForce
from trading.positions.services import find_position, net_lots


def follow_fill(account: Account, order: Order, lots: int) -> None:
    overtraded = order.partner and order.filled_quantity + order.partner.filled_quantity > order.pair_quantity
    if overtraded or (order.closing and net_lots(account, order.contract) * Side(order.side).sign > 0):
        open_break(Break.Kind.OVERCLOSED, f"{order.contract} {net_lots(account, order.contract):+}", order)
    _place_exits(account, order, lots)
    trim(account, order.contract, first=[order.id])


def trim(
    account: Account, contract: str, *, first: Collection[int] = (), fixed: int = 0, reserve: int = 0
) -> None:
    """Fit a contract's pairs and closing orders to its position. Repeating it changes nothing.

    A pair trades its quantity between its two orders. Closing orders get their `shares` of the position: the
    oldest keep their lots, unless `first` names others. `fixed` is one that the exchange would not change.
    """
    orders = _bound(account.id, contract)
    if not orders:
        return
    position = find_position(account, contract)
    net, is_forced = (position.lots, position.forced) if position else (0, False)
    may_grow = not (is_forced or reserve or any(_may_still_close(order) for order in orders))
    orders = [order for order in orders if _stands(order) or order.full_quantity]
    resting = {order.id for order in orders if len(orders) > 1 and _rests(order)}
    orders.sort(
        key=lambda o: (
            o.id != fixed,
            o.id not in resting,
            -o.id if _is_tentative(o) else 0,
            o.id not in first,
        )
    )
    wanted = {o.id: lifecycle.wanted_terms(o) if o.pending_change else o.terms for o in orders}
    claims = {o.id: _claim(o, wanted[o.id], may_grow=may_grow, is_fixed=o.id == fixed) for o in orders}
    for order_id in resting:
        claims[order_id] = claims[order_id]._replace(type=OrderType.LIMIT, is_tentative=True)
    shares = {order_id: Share(claim.lots, claim.lots) for order_id, claim in claims.items()}
    for side in Side:
        closing = [claims[order.id] for order in orders if order.closing and order.side == side]
        held, queued = max(0, -side.sign * net), {o.id for o in orders if o.waits_for == WaitsFor.OPEN}
        # Orders that wait for the open cannot trade yet, so they take nothing from those that can.
        shares |= share(held, [claim for claim in closing if claim.order_id not in queued], reserve=reserve)
        for claim in (claim for claim in closing if claim.order_id in queued):
            shares |= share(held, [claim])
    returning = []
    for order in orders:
        own = shares[order.id]
        if not own.full_lots:
            _end(account, order, _cause(order, net))
        elif _stands(order) or (own.lots and lifecycle.take_back_cancellation(account, order)):
            _resize(account, order, wanted[order.id], own)
        elif own.lots and not order.is_unsettled:
            returning.append(order)
        else:
            _remember(account, order, order.filled_quantity + own.full_lots)
    for order in returning:
        _place_again(account, order, shares[order.id])


def cancel(account: Account, orders: Iterable[Order], by: User | None, cause: str = "") -> list[Order]:
    """`lifecycle.cancel`, and exits get back their lots from any of these orders that had not left yet."""
    cancelled = lifecycle.cancel(account, orders, by, cause)
    for contract in {order.contract for order in cancelled if order.closing and not order.is_open}:
        trim(account, contract)
    return cancelled


def suspend(account: Account, order: Order) -> None:
    """Cancel an exit, which is placed again for the lots that the close under way leaves."""
    order.full_quantity = order.full_quantity or order.quantity
    lifecycle.ask_change(account, order, RequestType.CANCEL, order.terms, None, Cause.GAVE_WAY)


@prepared
def _bound(account_id: Parameter, contract: Parameter) -> QuerySet[Order]:
    bound = Q(UNSETTLED, Q(closing=True) | Q(partner__isnull=False)) | Q(full_quantity__isnull=False)
    orders = Order.objects.filter(bound, account=account_id, contract=contract)
    return orders.select_related("partner").order_by(ID_ORDER)


def _stands(order: Order) -> bool:
    return order.is_open and order.pending_change != RequestType.CANCEL


def _may_still_close(order: Order) -> bool:
    """Its fills are on their way, or it is a market order whose cancellation may come too late."""
    is_racing = order.type == OrderType.MARKET and order.pending_change == RequestType.CANCEL
    return is_racing or order.reported_quantity > order.filled_quantity


def _rests(order: Order) -> bool:
    """An exchange that protects market orders leaves in its book, as a limit order, what it cannot fill."""
    if order.type != OrderType.MARKET or order.status != Status.WORKING or order.is_forced:
        return False
    return order.instructions.filter(sent_at__lt=timezone.now() - doubts.PATIENCE).exists()


def _is_tentative(order: Order) -> bool:
    return order.type != OrderType.MARKET and (order.is_unconfirmed or order.terms.is_immediate)


def _pair_room(order: Order) -> int | None:
    if order.partner is None:
        return None
    return max(0, order.pair_quantity - order.filled_quantity - order.partner.filled_quantity)


def _claim(order: Order, wanted: Terms, *, may_grow: bool, is_fixed: bool) -> Claim:
    unfilled = max(0, wanted.quantity - order.filled_quantity) if _stands(order) else 0
    full = max(0, order.full_quantity - order.filled_quantity) if order.full_quantity else unfilled
    if (room := _pair_room(order)) is not None:
        full = min(full, room)
    lots = full if may_grow else min(full, unfilled)
    is_tentative = _is_tentative(order) and not is_fixed
    return Claim(order.id, wanted.type, lots, full, order.partner_id, is_tentative, is_fixed)


def _cause(order: Order, net: int) -> Cause:
    if order.partner and _pair_room(order) == 0:
        if order.partner.filled_quantity:
            return Cause.PARTNER
        if not order.closing:  # The exchange enlarged it, and it has traded all the pair's lots itself.
            return Cause.EXCHANGE
    return Cause.COVERED if net * Side(order.side).sign < 0 else Cause.POSITION_CLOSED


def _end(account: Account, order: Order, cause: Cause) -> None:
    if _stands(order):
        if max(order.quantity, order.reserved_quantity) > order.filled_quantity:
            lifecycle.ask_change(account, order, RequestType.CANCEL, order.terms, None, cause)
        return
    order.full_quantity = None
    if order.end_cause == Cause.GAVE_WAY:
        order.end_cause = cause
        if order.status == Status.CANCELLED:
            endings.tell(account, order)
    lifecycle.store(account, order)


def _resize(account: Account, order: Order, wanted: Terms, own: Share) -> None:
    """It keeps its `full_quantity` until the exchange has accepted that quantity again."""
    quantity, full = order.filled_quantity + own.lots, order.filled_quantity + own.full_lots
    is_short = full > quantity or (order.full_quantity and full > min(order.quantity, wanted.quantity))
    _remember(account, order, full if is_short else None)
    if not own.lots:
        suspend(account, order)
    elif quantity != wanted.quantity:
        lifecycle.ask_change(account, order, RequestType.AMEND, replace(wanted, quantity=quantity), None)


def _remember(account: Account, order: Order, full_quantity: int | None) -> None:
    if full_quantity != order.full_quantity:
        order.full_quantity = full_quantity
        lifecycle.store(account, order)


def can_be_sent(terms: Terms, quote: Quote | None) -> bool:
    """Whether the exchange would take it now, as far as the market's phase and band go."""
    market = rulebook().market(rulebook().contract(terms.contract), quote, clock.now())
    own = [price for price in (terms.limit_price, terms.stop_price) if price is not None]
    is_in_band = market.band is None or all(market.band.holds(price) for price in own)
    return is_in_band and market.phase.takes(terms.type, terms.time_in_force)


def _record_exit(account: Account, order: Order) -> None:
    if can_be_sent(order.terms, prices.latest([order.contract]).get(order.contract)):
        order.status = Status.PENDING
    else:
        order.status, order.waits_for = Status.WAITING, WaitsFor.BAND
    lifecycle.record(account, order)


def _place_again(account: Account, ended: Order, own: Share) -> None:
    ended.refresh_from_db()
    order = Order(
        client_order_id=f" {ended.id} again {secrets.token_hex(4)}",
        origin=ended.origin,
        parent_id=ended.parent_id,
        time=clock.now(),
        closing=True,
        trail=ended.trail,
        full_quantity=own.full_lots if own.full_lots > own.lots else None,
        **asdict(replace(ended.terms, quantity=own.lots)),
    )
    _record_exit(account, order)
    if ended.partner:
        lifecycle.pair(order, ended.partner, lots=_pair_room(ended))
    _remember(account, ended, None)
    notify(account, kinds.EXIT_RESTORED, order=ended.id, new=order.id, contract=order.contract, lots=own.lots)


def _place_exits(account: Account, entry: Order, lots: int) -> None:
    """Each fill gets exits of its own. Enlarging earlier ones would race with their filling."""
    # After a cancelled trade has reopened the entry, the same total can be reached twice.
    total = f"{entry.filled_quantity}/{entry.fills.count()}" if entry.restated_at else entry.filled_quantity
    exits = [
        Order(
            client_order_id=f" {entry.id} {total} {kind}",
            origin=entry.origin,
            parent=entry,
            time=clock.now(),
            closing=True,
            contract=entry.contract,
            side=Side.SELL if entry.side == Side.BUY else Side.BUY,
            type=kind,
            quantity=lots,
            time_in_force=TimeInForce.DAY if rulebook().contract(entry.contract).prompt else TimeInForce.GTC,
            **{field: price},
        )
        for kind, field, price in (
            (OrderType.STOP, "stop_price", entry.stop_loss),
            (OrderType.LIMIT, "limit_price", entry.take_profit),
        )
        if price is not None
    ]
    for order in exits:
        _record_exit(account, order)
    if len(exits) == 2:
        lifecycle.pair(*exits)
