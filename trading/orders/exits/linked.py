"""Orders that follow others: a bracket's exits, one-cancels-other pairs, and orders that only close.

All of it happens in the transaction that books the fill, so no crash can leave a fill unfollowed.
"""

from dataclasses import replace

from django.db.models import Q, QuerySet

from accounts.core import clock
from accounts.core.db.prepared import ID_ORDER, Parameter, prepared
from accounts.customers.models import Account
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, states
from trading.orders.breaks import open_break
from trading.orders.messages import RequestType
from trading.orders.models import Break, Order
from trading.orders.states import Status
from trading.orders.terms import OrderType, Side, TimeInForce
from trading.positions.services import net_lots


def follow_fill(account: Account, order: Order, lots: int) -> None:
    overtraded = order.partner and order.filled_quantity + order.partner.filled_quantity > order.pair_quantity
    if overtraded or (order.closing and net_lots(account, order.contract) * Side(order.side).sign > 0):
        open_break(Break.Kind.OVERCLOSED, f"{order.contract} {net_lots(account, order.contract):+}", order)
    _place_exits(account, order, lots)
    trim(account, order.contract)


def trim(account: Account, contract: str) -> None:
    """Amend down or cancel what may no longer trade.

    A pair trades its quantity between its two orders. An order taken without margin, because it closed,
    must not open the opposite position: the oldest such orders keep their lots, and a pair counts once.
    """
    orders = _bound(account.id, contract)
    if not orders:
        return
    net = net_lots(account, contract)
    closable = {side: max(0, -side.sign * net) for side in Side}
    granted: dict[tuple[int | None, Side], int] = {}
    for order in orders:
        wanted = lifecycle.wanted_terms(order)
        allowed = unfilled = max(0, wanted.quantity - order.filled_quantity)
        if order.partner:
            allowed = min(
                allowed, max(0, order.pair_quantity - order.filled_quantity - order.partner.filled_quantity)
            )
        if order.closing:
            shared = granted.get((order.partner_id, wanted.side), 0)
            allowed = granted[order.id, wanted.side] = min(allowed, closable[wanted.side] + shared)
            closable[wanted.side] -= max(0, allowed - shared)
        if not allowed and (unfilled or order.quantity > order.filled_quantity):
            lifecycle.ask_change(account, order, RequestType.CANCEL, wanted, by=None)
        elif allowed < unfilled:
            smaller = replace(wanted, quantity=order.filled_quantity + allowed)
            lifecycle.ask_change(account, order, RequestType.AMEND, smaller, by=None)


@prepared
def _bound(account_id: Parameter, contract: Parameter) -> QuerySet[Order]:
    bound = Order.objects.filter(
        Q(closing=True) | Q(partner__isnull=False),
        account=account_id,
        contract=contract,
        status__in=states.OPEN,
    )
    return bound.exclude(pending_change=RequestType.CANCEL).select_related("partner").order_by(ID_ORDER)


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
            status=Status.PENDING,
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
        lifecycle.record(account, order)
    if len(exits) == 2:
        lifecycle.pair(*exits)
