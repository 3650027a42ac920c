"""Acting on a customer's instruction. An act and its record commit together; a repeated key does nothing."""

import json
from collections.abc import Callable
from dataclasses import asdict, dataclass
from decimal import Decimal
from typing import Any

from django.db import transaction

from accounts.core import clock, exact_json
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Refusal, Unavailable
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.expiry import delivery, quote_orders
from trading.orders import services as orders
from trading.orders.exits import flatten as exits
from trading.orders.models import Order
from trading.orders.terms import NO_BRACKET, Bracket, Terms
from trading.phone_orders.models import PhoneOrder
from trading.risk.models import QuoteOrder

Act = PhoneOrder.Act


@dataclass(frozen=True, kw_only=True)
class Source:
    """How the instruction came, and who took it."""

    by: User
    channel: str = ""
    reference: str = ""
    words: str = ""


def place_order(
    *,
    account_id: int,
    client_order_id: str,
    terms: Terms,
    source: Source,
    bracket: Bracket = NO_BRACKET,
    queue: bool = False,
    trail: Decimal | None = None,
) -> Order:
    """An order that the checks deny is recorded too, and the customer is told why (Art. 48)."""
    denial = None
    with transaction.atomic():
        try:
            order = orders.place_order(
                account_id=account_id,
                client_order_id=client_order_id,
                terms=terms,
                bracket=bracket,
                queue=queue,
                trail=trail,
                by=source.by,
            )
        except Unavailable:
            raise
        except Refusal as refusal:
            denied = Order.objects.filter(account=account_id, client_order_id=client_order_id).first()
            if denied is None or refusal.code == IDEMPOTENCY_CONFLICT.code:
                raise
            order, denial = denied, refusal
        if order.placed_by_id == source.by.id:  # Otherwise the key only found somebody else's order again.
            asked = asdict(terms) | asdict(bracket) | {"trail": trail}
            _record(account_id, client_order_id, Act.ORDER, asked, source, order, denial)
    if denial:
        raise denial
    return order


def amend_order(*, order_id: int, key: str, source: Source, **changes: Any) -> Order:
    """`changes` are those that `trading.orders.services.amend_order` takes."""
    return _change(orders.amend_order, Act.AMEND, order_id, key, source, changes)


def cancel_order(*, order_id: int, key: str, source: Source) -> Order:
    return _change(orders.cancel_order, Act.CANCEL, order_id, key, source, {})


@transaction.atomic
def flatten(*, account_id: int, key: str, source: Source) -> list[Order]:
    _record(account_id, key, Act.FLATTEN, {}, source)
    return exits.flatten(account_id=account_id, client_order_id=key, by=source.by)


@transaction.atomic
def request_quote(*, account_id: int, contract: str, quantity: int, key: str, source: Source) -> QuoteOrder:
    if _record(account_id, key, Act.QUOTE_ORDER, {"contract": contract, "quantity": quantity}, source):
        return quote_orders.request(account_id=account_id, contract=contract, quantity=quantity)
    return QuoteOrder.objects.filter(account=account_id, contract=contract).latest("id")


@transaction.atomic
def register_delivery(*, account_id: int, contract: str, quantity: int, key: str, source: Source) -> None:
    if _record(account_id, key, Act.DELIVERY, {"contract": contract, "quantity": quantity}, source):
        delivery.register(account_id=account_id, contract=contract, quantity=quantity, by=source.by)


@transaction.atomic
def _change(
    service: Callable[..., Order], act: Act, order_id: int, key: str, source: Source, changes: dict[str, Any]
) -> Order:
    order = Order.objects.get(id=order_id)
    if _record(
        order.account_id, key, act, {"contract": order.contract, "side": order.side} | changes, source, order
    ):
        return service(account_id=order.account_id, order_id=order.id, by=source.by, **changes)
    return order


def _record(
    account_id: int,
    key: str,
    act: Act,
    asked: dict[str, Any],
    source: Source,
    order: Order | None = None,
    denial: Refusal | None = None,
) -> bool:
    """False if it is recorded already. The account stays locked until the caller's transaction ends."""
    terms = exact_json.as_stored({name: value for name, value in asked.items() if value is not None})
    with locked(account_id) as account:
        if first := PhoneOrder.objects.filter(account=account, key=key).first():
            if (first.act, first.order, first.terms) != (act, order, terms):
                raise IDEMPOTENCY_CONFLICT(key=key)
            return False
        PhoneOrder.objects.create(
            account=account, key=key, act=act, order=order, terms=terms, time=clock.now(), **vars(source)
        )
        told: dict[str, object] = {"order": order.id, "contract": order.contract} if order else {}
        if denial:
            notify(account, kinds.PHONE_ORDER_DENIED, refusal=json.dumps(denial.args), **told)
        else:
            notify(account, kinds.PHONE_ORDER, **told)
    return True
