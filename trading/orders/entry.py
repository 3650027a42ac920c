"""Entering orders on a locked account, once each."""

from dataclasses import fields
from decimal import Decimal
from hashlib import blake2b
from typing import Any, NamedTuple

from django.db.models import QuerySet

from accounts.core.money import spell
from accounts.core.prepared import Slot, among, prepared
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Refusal
from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders import life, rules
from trading.orders.models import Order
from trading.orders.proposal import Proposal
from trading.orders.states import Status
from trading.orders.terms import NO_BRACKET, Bracket, Terms


class Ticket(NamedTuple):
    key: str
    """The client order id."""
    terms: Terms
    bracket: Bracket = NO_BRACKET


def repeated(account: Account, tickets: list[Ticket]) -> list[Order]:
    """The orders that these same tickets made before, if they did."""
    orders = sorted(_keyed(account.id, [ticket.key for ticket in tickets]), key=lambda order: order.id)
    for order in orders:
        if order.fingerprint != _fingerprint(tickets):
            raise IDEMPOTENCY_CONFLICT(key=order.client_order_id)
    return orders


def enter(account: Account, tickets: list[Ticket], proposals: list[Proposal], by: User) -> list[Order]:
    """Queue them all for the exchange or, if one is refused, keep them all as denied."""
    refusal = None
    try:
        for proposal in proposals:
            rules.check(proposal)
    except Refusal as error:
        refusal = [error.code, error.numbers]
    orders = [
        Order(
            client_order_id=ticket.key,
            fingerprint=_fingerprint(tickets),
            origin=Order.Origin.CUSTOMER if by.id == account.customer.user_id else Order.Origin.STAFF,
            placed_by=by,
            time=proposal.now,
            status=Status.DENIED if refusal else Status.PENDING,
            refusal=refusal,
            closing=proposal.closing,
            **_fields(proposal.terms),
            **_fields(ticket.bracket),
        )
        for ticket, proposal in zip(tickets, proposals, strict=True)
    ]
    for order in orders:
        life.record(account, order)
    return orders


def raise_if_denied(orders: list[Order]) -> None:
    """Call it after the lock, so that the denial is kept.

    An order that was taken, and denied later for want of a link, was still a success when placed.
    """
    for order in orders:
        if order.refusal and not order.instructions.exists():
            raise Refusal(*order.refusal)


@prepared
def _keyed(account_id: Slot, keys: Slot) -> QuerySet[Order]:
    return Order.objects.filter(among("client_order_id", keys), account=account_id)


def _fingerprint(tickets: list[Ticket]) -> str:
    values = [
        v for key, terms, bracket in tickets for v in (key, *(_fields(terms) | _fields(bracket)).values())
    ]
    words = (spell(value) if isinstance(value, Decimal) else str(value) for value in values)
    return blake2b(" ".join(words).encode(), digest_size=16).hexdigest()


def _fields(given: Terms | Bracket) -> dict[str, Any]:
    return {field.name: getattr(given, field.name) for field in fields(given)}
