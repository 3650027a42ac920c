"""Finding the order of an answer whose ref is not one of ours.

The exchange may leave the ref out, or give its own to a change that was made in another program.
"""

from dataclasses import replace

from django.db.models import Q, QuerySet

from accounts.core import clock
from accounts.customers.models import Account
from trading.markets.selectors import rulebook
from trading.orders.messages import ExchangeStatus, Report, RequestType
from trading.orders.models import UNSETTLED, Instruction, Order
from trading.orders.states import Status
from trading.orders.terms import OrderType, TimeInForce

State = Instruction.State

RECENT_ORDERS = 10_000
"""How far back an ended order is looked for, when the report names no account."""


def find_order(report: Report) -> Order | None:
    """By the ref that the report replaces, or else by the exchange's id, which a later day may use again."""
    if order := Order.objects.filter(instructions__ref=report.previous_ref).first():
        return order
    alike = [
        each for each in with_exchange_id(report.exchange_order_id, report.account) if is_about(report, each)
    ]
    return next((each for each in alike if each.is_open), alike[0] if alike else None)


def with_exchange_id(exchange_order_id: str, account: str) -> QuerySet[Order]:
    """Newest first."""
    if not exchange_order_id:
        return Order.objects.none()
    if account:
        within = Q(account__exchange_id=account)
    else:
        newest = Order.objects.order_by("id").values_list("id", flat=True).last() or 0
        within = UNSETTLED | Q(id__gt=newest - RECENT_ORDERS)
    return Order.objects.filter(within, exchange_order_id=exchange_order_id).order_by("-id")


def is_about(report: Report, order: Order) -> bool:
    """Whether the contract and side, as far as the report gives them, are the order's."""
    contract = rulebook().contract(order.contract)
    names = ("", contract.code, contract.symbol, contract.product.code)
    return contract_of(report) in names and report.side in (None, order.side)


def contract_of(report: Report) -> str:
    product = rulebook().products.get(report.contract)
    return report.contract + report.month if product and not product.daily_code else report.contract


def join(order: Order, report: Report) -> Instruction:
    """The request that the report is under. A new ref is recorded, as our next change must name it."""
    if not report.ref:
        sent = order.instructions.filter(Q(state=State.ACCEPTED) | Q(ask=RequestType.NEW))
        return sent.latest("id")
    order.exchange_order_id = report.exchange_order_id or order.exchange_order_id
    return order.instructions.create(
        ask=RequestType.CANCEL if report.status is ExchangeStatus.CANCELLED else RequestType.AMEND,
        ref=report.ref,
        quantity=report.quantity or order.quantity,
        limit_price=order.limit_price,
        stop_price=order.stop_price,
        state=State.ACCEPTED,
    )


def adopt(account: Account, report: Report) -> Instruction:
    """Record an order that was placed elsewhere, so that it is margined and can be cancelled."""
    ref = report.ref or f"order {report.exchange_order_id}"
    lots = max(
        report.quantity or 0, report.filled_quantity, report.execution.quantity if report.execution else 0
    )
    kind, time = report.type or OrderType.MARKET, report.execution.time if report.execution else clock.now()
    if (kind.has_limit and report.limit_price is None) or (kind.has_stop and report.stop_price is None):
        kind = OrderType.MARKET
    order = Order.objects.create(
        account=account,
        client_order_id=f" exchange {ref}",  # No id that a client gives holds a space.
        origin=Order.Origin.EXCHANGE,
        time=clock.now(),
        contract=rulebook().resolve(contract_of(report), time).code,
        side=report.side or "",
        type=kind,
        limit_price=report.limit_price if kind.has_limit else None,
        stop_price=report.stop_price if kind.has_stop else None,
        time_in_force=report.time_in_force or TimeInForce.DAY,
        expire_date=report.expire_date,
        quantity=lots,
        reserved_quantity=lots,
        status=Status.PENDING,
    )
    return order.instructions.create(ask=RequestType.NEW, ref=ref, quantity=lots, state=State.SENT)


def as_ordered(report: Report, order: Order) -> Report:
    """With our code for its contract, and the order's contract and side where it is silent on them."""
    contract = rulebook().contract(order.contract)
    code = contract_of(report)
    code = order.contract if code in ("", contract.symbol, contract.product.code) else code
    if (code, report.side is None) == (report.contract, False):
        return report
    return replace(report, contract=code, side=report.side or order.terms.side)
