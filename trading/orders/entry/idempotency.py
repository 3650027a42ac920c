"""Telling a retry from a new order, by its client order id and a hash of what it asked for."""

from collections.abc import Collection, Iterator
from dataclasses import fields
from decimal import Decimal
from hashlib import blake2b

from accounts.core.db.prepared import PreparedSql
from accounts.core.money import spell
from accounts.core.refusals import IDEMPOTENCY_CONFLICT
from trading.orders.models import Order
from trading.orders.terms import Ticket

# Whole keys, so that the unique index is used however many orders an account has had.
_keyed = PreparedSql("""
    SELECT account_id, id FROM orders_order
    JOIN unnest($1::bigint[], $2::text[]) AS asked (account_id, client_order_id)
    USING (account_id, client_order_id)
    UNION ALL
    SELECT account_id, NULL FROM orders_closerequest
    JOIN unnest($1::bigint[], $2::text[]) AS asked (account_id, client_order_id)
    USING (account_id, client_order_id)
""")

_ALWAYS_HASHED = {
    *("contract", "side", "type", "quantity", "limit_price", "stop_price", "time_in_force", "expire_date"),
    *("take_profit", "stop_loss"),
}
"""The fields of data format 1. Add none: stored fingerprints must still match a retry after an upgrade."""


def made_before(keys: Collection[tuple[int, str]]) -> dict[int, list[Order]]:
    """The orders that have these account ids and client order ids, by account.

    An account that used the key for a close or a flatten is there with no orders.
    """
    rows = _keyed(*map(list, zip(*keys, strict=True)))
    found: dict[int, list[Order]] = {account_id: [] for account_id, _ in rows}
    if ids := [id_ for _, id_ in rows if id_]:
        for order in Order.objects.filter(id__in=ids).order_by("id"):
            found[order.account_id].append(order)
    return found


def check_repeat(orders: list[Order], tickets: list[Ticket]) -> None:
    """A key may come again only with the tickets that it first came with."""
    if not orders:
        raise IDEMPOTENCY_CONFLICT(key=tickets[0].key)
    for order in orders:
        if order.fingerprint != fingerprint(tickets):
            raise IDEMPOTENCY_CONFLICT(key=order.client_order_id)


def fingerprint(tickets: list[Ticket]) -> str:
    words = (word for ticket in tickets for word in _words(ticket))
    return blake2b(" ".join(words).encode(), digest_size=16).hexdigest()


def _words(ticket: Ticket) -> Iterator[str]:
    """A newer field counts only when it is not at its default."""
    yield ticket.key
    if ticket.queue:
        yield "queue"
    if ticket.trail:
        yield f"trail={spell(ticket.trail)}"
    for part in (ticket.terms, ticket.bracket):
        for field in fields(part):
            value = getattr(part, field.name)
            word = spell(value) if isinstance(value, Decimal) else str(value)
            if field.name in _ALWAYS_HASHED:
                yield word
            elif value != field.default:
                yield f"{field.name}={word}"
