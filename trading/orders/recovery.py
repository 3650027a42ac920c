"""What staff can do for an order that the exchange leaves in doubt. Each act needs a second person."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from accounts.users.models import User
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons
from trading.orders.execution import staff_fills
from trading.orders.exits import linked
from trading.orders.models import Break, Instruction, Order
from trading.orders.states import Event, Status

NO_ORDER = Reason("break_has_no_order", _("This break is not about an order that reached the exchange."))
ORDER_MOVED = Reason(
    "order_moved",
    _("Order {order} has traded since this was proposed. Reject it, and look at the break again."),
)
TOO_MANY_LOTS = Reason("too_many_lots", _("At most {lots} more lots can have been filled on this order."))
BEYOND_LIMIT = Reason("beyond_limit", _("The order cannot have traded at a price worse than {limit}."))
IMPOSSIBLE_TIME = Reason(
    "impossible_time", _("The trade must lie between the order's entry, at {entered:time}, and now.")
)
ORDER_SETTLED = Reason("order_settled", _("The order has ended, and all its fills are booked."))


def draft_missed_fill(
    *, break_id: int, lots: int, price: Decimal, time: datetime, reason: str, by: User
) -> Proposal:
    return _draft(Proposal.Kind.MISSED_FILL, break_id, reason, by, lots=lots, price=price, time=time)


def draft_order_end(*, break_id: int, reason: str, by: User) -> Proposal:
    """For an order of which the exchange has confirmed that it is not working and has no more fills."""
    return _draft(Proposal.Kind.ORDER_END, break_id, reason, by)


def lots_unaccounted_for(order: Order) -> int:
    return max(0, max(order.reserved_quantity, order.reported_quantity) - order.filled_quantity)


def _draft(kind: Proposal.Kind, break_id: int, reason: str, by: User, **terms: object) -> Proposal:
    order = Break.objects.select_related("order").get(id=break_id).order
    if order is None or not order.instructions.exclude(state=Instruction.State.QUEUED).exists():
        raise NO_ORDER()
    terms |= {"break": break_id, "filled": order.filled_quantity}
    return proposals.draft(kind, order.id, by, account_id=order.account_id, reason=reason, terms=terms)


def _order(proposal: Proposal) -> Order:
    return Order.objects.get(id=int(proposal.subject))


def _unmoved_order(proposal: Proposal) -> Order:
    order = _order(proposal)
    if order.filled_quantity != proposal.terms["filled"]:
        raise ORDER_MOVED(order=order.id)
    return order


def _check_fill(proposal: Proposal) -> Order:
    order, (lots, price, time) = _unmoved_order(proposal), _trade(proposal)
    product = rulebook().contract(order.contract).product
    if not 0 < lots <= lots_unaccounted_for(order):
        raise TOO_MANY_LOTS(lots=lots_unaccounted_for(order))
    if not product.on_tick(price):
        raise reasons.OFF_TICK(price=price, tick_size=product.tick_size)
    sign, asked = order.terms.side.sign, order.instructions.values_list("limit_price", flat=True)
    limits = [limit for limit in (order.limit_price, *asked) if limit is not None]
    if limits and all(sign * (price - limit) > 0 for limit in limits):
        raise BEYOND_LIMIT(limit=order.limit_price)
    if not order.time.replace(second=0, microsecond=0) <= time <= clock.now():
        raise IMPOSSIBLE_TIME(entered=order.time)
    return order


def _book_fill(proposal: Proposal, by: User) -> None:
    with locked(_order(proposal).account_id) as account:
        order, (lots, price, time) = _check_fill(proposal), _trade(proposal)
        staff_fills.book(account, order, lots=lots, price=price, time=time, by=by)
        if not lots_unaccounted_for(order):
            lifecycle.move(account, order, Event.FILLED)
        lifecycle.store(account, order)
        linked.follow_fill(account, order, lots)
        if not order.is_unsettled:
            _resolve_breaks(proposal, order, by)


def _check_end(proposal: Proposal) -> Order:
    order = _unmoved_order(proposal)
    if not order.is_unsettled:
        raise ORDER_SETTLED()
    return order


def _end_order(proposal: Proposal, by: User) -> None:
    with locked(_order(proposal).account_id) as account:
        order = _check_end(proposal)
        order.reported_quantity, order.ended_by_staff = order.filled_quantity, True
        if order.is_open or (order.status == Status.FILLED and order.filled_quantity < order.quantity):
            order.end_cause = order.end_cause or Cause.CHECKED
            lifecycle.set_status(account, order, Status.CANCELLED)
        lifecycle.store(account, order)
        notify(account, kinds.ORDER_ENDED, order=order.id, contract=order.contract)
        linked.trim(account, order.contract)
        _resolve_breaks(proposal, order, by)


def _resolve_breaks(proposal: Proposal, order: Order, by: User) -> None:
    of_order = Break.objects.filter(order=order, resolved_by=None)
    for settled in (of_order.filter(id=proposal.terms["break"]), of_order.filter(kind__in=Break.STUCK)):
        settled.update(resolved_by=by, resolution=f"#{proposal.id}: {proposal.reason}")


def _trade(proposal: Proposal) -> tuple[int, Decimal, datetime]:
    return proposal.terms["lots"], proposal.terms["price"], proposal.terms["time"]


def _order_rows(proposal: Proposal) -> Iterator[Row]:
    order = _order(proposal)
    yield Row(gettext("order"), f"{order} {order.get_side_display()} {order.quantity} {order.contract}")
    yield Row(gettext("status"), order.get_status_display())
    yield Row(gettext("lots booked"), order.filled_quantity)
    yield Row(gettext("lots filled, by the exchange's word"), order.reported_quantity)


def _fill_rows(proposal: Proposal) -> Iterator[Row]:
    contract, (lots, price, time) = _order(proposal).contract, _trade(proposal)
    quote = prices.latest([contract]).get(contract)
    yield from _order_rows(proposal)
    yield Row(gettext("lots to book"), lots)
    yield compare(gettext("price"), price, quote.mark if quote else None, gettext("Last price"))
    yield Row(gettext("time of the trade"), time)


MISSED_FILL = Procedure(
    permission="orders.change_break", check=_check_fill, carry_out=_book_fill, rows=_fill_rows
)
ORDER_END = Procedure(
    permission="orders.change_break", check=_check_end, carry_out=_end_order, rows=_order_rows
)
