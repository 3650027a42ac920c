"""Telling a customer why an order ended, and which lots have no stop-loss. The account is locked."""

import json
from collections.abc import Iterator
from contextlib import contextmanager

from django.db.models import Q

from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from trading.orders import states
from trading.orders.messages import RequestType
from trading.orders.models import Order
from trading.orders.states import Status
from trading.orders.terms import OrderType, Side, TimeInForce
from trading.positions.services import net_lots

_NEVER_TOLD = (Cause.OWNER, Cause.PARTNER, Cause.GAVE_WAY)
_TOLD_ALREADY = (Cause.CHECKED, Cause.MEASURE, Cause.CONTRACT_EXPIRY)


def record(account: Account, order: Order) -> None:
    """For an order that has just been cancelled, rejected or has expired. The caller stores it."""
    is_as_asked = order.end_cause == Cause.OWNER or (order.end_cause and order.status == Status.CANCELLED)
    if not is_as_asked:
        order.end_cause, order.full_quantity = _exchanges_cause(order), None
    tell(account, order)


def tell(account: Account, order: Order) -> None:
    if order.is_forced or order.end_cause in _NEVER_TOLD:
        return
    told: dict[str, object] = {"order": order.id, "contract": order.contract}
    if order.refusal:
        told["refusal"] = json.dumps(order.refusal)
    if OrderType(order.type).has_stop or _took_a_stop_with_it(order):
        lots = unprotected_lots(account, order.contract, besides=order.id)
        if lots * Side(order.side).sign < 0:
            told["unprotected"] = abs(lots)
    if order.end_cause == Cause.REJECTED and order.parent_id:
        notify(account, kinds.EXIT_REJECTED, **told)
    elif "unprotected" in told:
        notify(account, kinds.PROTECTION_ENDED_BY[order.end_cause], **told)
    elif not (order.end_cause in _TOLD_ALREADY or _ran_its_time(order)):
        notify(account, kinds.ORDER_ENDED_BY[order.end_cause], **told)


def unprotected_lots(account: Account, contract: str, *, besides: int = 0) -> int:
    """The signed lots of the position that no stop covers, or will cover once a close under way has ended."""
    net = net_lots(account, contract)
    stops = Order.objects.filter(
        Q(~Q(pending_change=RequestType.CANCEL), status__in=states.OPEN) | Q(full_quantity__isnull=False),
        account=account,
        contract=contract,
        side=Side.SELL if net > 0 else Side.BUY,
        stop_price__isnull=False,
    )
    covered = sum((o.full_quantity or o.quantity) - o.filled_quantity for o in stops.exclude(id=besides))
    return max(0, net - covered) if net > 0 else min(0, net + covered)


def tell_of_gap(account: Account, contract: str, kind: kinds.Kind, *, was: int = 0) -> None:
    """If there are unprotected lots beyond the signed lots that `was` gives."""
    lots = unprotected_lots(account, contract)
    if lots * was < 0 or abs(lots) > abs(was):
        notify(account, kind, contract=contract, unprotected=abs(lots))


@contextmanager
def telling_of_gaps(account: Account, contract: str) -> Iterator[None]:
    """Around a trade's correction, which can bring back lots whose stop-loss has ended."""
    has_had_stop = Order.objects.filter(
        account=account, contract=contract, closing=True, stop_price__isnull=False
    ).exists()
    was = unprotected_lots(account, contract) if has_had_stop else 0
    yield
    if has_had_stop:
        tell_of_gap(account, contract, kinds.UNPROTECTED_BY_CORRECTION, was=was)


def _took_a_stop_with_it(order: Order) -> bool:
    """A whole close cancels any stop that is larger than the position, and can then fall short."""
    if not (order.closing and order.type == OrderType.MARKET):
        return False
    stops = Order.objects.filter(account=order.account_id, contract=order.contract, side=order.side)
    cancelled = stops.filter(
        end_cause=Cause.OWNER, steps__status=Status.CANCELLED, steps__time__gte=order.time
    )
    return cancelled.exclude(stop_price=None).exists()


def _exchanges_cause(order: Order) -> Cause:
    if order.status == Status.REJECTED:
        return Cause.REJECTED
    if order.terms.is_immediate:
        return Cause.UNFILLED
    return Cause.EXPIRED if order.status == Status.EXPIRED else Cause.EXCHANGE


def _ran_its_time(order: Order) -> bool:
    """It lasted as long as its owner asked."""
    if order.end_cause == Cause.UNFILLED:
        return order.type != OrderType.MARKET
    return order.end_cause == Cause.EXPIRED and order.time_in_force != TimeInForce.GTC
