"""Turning tickets into orders, once each."""

from collections.abc import Collection
from decimal import Decimal
from hashlib import blake2b
from typing import Any, NamedTuple

from accounts.core.db import bulk
from accounts.core.db.libpq import execute
from accounts.core.money import spell
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Refusal, Unavailable
from accounts.users.models import User
from trading.orders import rules
from trading.orders.models import Order
from trading.orders.proposal import Proposal
from trading.orders.states import Status
from trading.orders.terms import NO_BRACKET, Bracket, Terms

# Whole keys, so that the unique index is used however many orders an account has had.
_KEYED = """
    SELECT id FROM orders_order
    JOIN unnest($1::bigint[], $2::text[]) AS asked (account_id, client_order_id)
    USING (account_id, client_order_id)
"""


class Ticket(NamedTuple):
    key: str
    """The client order id."""
    terms: Terms
    bracket: Bracket = NO_BRACKET


def made_before(keys: Collection[tuple[int, str]]) -> dict[int, list[Order]]:
    """The orders that have these account ids and client order ids, by account."""
    found: dict[int, list[Order]] = {}
    if ids := [id_ for (id_,) in execute(_KEYED, list(map(list, zip(*keys, strict=True))))]:
        for order in Order.objects.filter(id__in=ids).order_by("id"):
            found.setdefault(order.account_id, []).append(order)
    return found


def check_repeat(orders: list[Order], tickets: list[Ticket]) -> None:
    """A key may come again only with the tickets that it first came with."""
    for order in orders:
        if order.fingerprint != _fingerprint(tickets):
            raise IDEMPOTENCY_CONFLICT(key=order.client_order_id)


def judge(tickets: list[Ticket], proposals: list[Proposal], by: User) -> list[Order]:
    """Orders for `life.record_all`: all pending or, if one is refused, all denied."""
    refusal, account, fingerprint = None, proposals[0].account, _fingerprint(tickets)
    try:
        for proposal in proposals:
            rules.check(proposal)
    except Unavailable:  # That is no verdict, so its key stays free.
        raise
    except Refusal as error:
        refusal = [error.code, error.numbers]
    return [
        bulk.new(
            Order,
            account=account,
            client_order_id=ticket.key,
            fingerprint=fingerprint,
            origin=Order.Origin.CUSTOMER if by.id == account.customer.user_id else Order.Origin.STAFF,
            placed_by_id=by.id,
            time=proposal.now,
            status=Status.DENIED if refusal else Status.PENDING,
            refusal=refusal,
            closing=proposal.closing,
            **_fields(proposal.terms),
            **_fields(ticket.bracket),
        )
        for ticket, proposal in zip(tickets, proposals, strict=True)
    ]


def raise_if_denied(orders: list[Order]) -> None:
    """Call it after the lock, so that the denial is kept.

    An order that was taken, and denied later for want of a link, was still a success when placed.
    """
    for order in orders:
        if order.refusal and not order.instructions.exists():
            raise Refusal(*order.refusal)


def _fingerprint(tickets: list[Ticket]) -> str:
    values = [
        v for key, terms, bracket in tickets for v in (key, *(_fields(terms) | _fields(bracket)).values())
    ]
    words = (spell(value) if isinstance(value, Decimal) else str(value) for value in values)
    return blake2b(" ".join(words).encode(), digest_size=16).hexdigest()


def _fields(given: Terms | Bracket) -> dict[str, Any]:
    return {name: getattr(given, name) for name in given.__dataclass_fields__}
