"""How much of a member-wide position limit is in use.

Counting every account's provisional lots is slow. But they grow only by requests and fills, so a recent
count plus all lots asked for or filled since is a ceiling. While that is within the limit, it will do.
"""

import time
from typing import NamedTuple

from django.db import connection

from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.customers.locking import ACCOUNT_BUSY
from trading.markets.contracts import pattern
from trading.markets.selectors import rulebook
from trading.orders import states

RECOUNT_SECONDS = 30
"""It bounds the ceiling's cost, and how long a fill that was in mid-commit at the count is overlooked."""
PREVIEW_SECONDS = 1
"""A preview tries many sizes, and may take a count this fresh for exact."""

_COUNT = """
    SELECT
        coalesce(sum(greatest(abs(net + buys), abs(net - sells))), 0)::bigint,
        (SELECT coalesce(max(id), 0) FROM orders_instruction),
        (SELECT coalesce(max(id), 0) FROM orders_fill)
    FROM (
        SELECT sum(net) AS net, sum(buys) AS buys, sum(sells) AS sells FROM (
            SELECT account_id, contract, lots AS net, 0 AS buys, 0 AS sells FROM positions_position
            UNION ALL
            SELECT account_id, contract, 0,
                max(unfilled * (side = 'buy')::int), max(unfilled * (side = 'sell')::int)
            FROM orders_order, greatest(reserved_quantity - filled_quantity, 0) AS unfilled
            WHERE status = ANY(%(open)s) GROUP BY account_id, contract, least(id, partner_id)
        ) AS parts WHERE contract ~ %(contracts)s GROUP BY account_id, contract
    ) AS holdings
"""
_SINCE = """
    SELECT (SELECT coalesce(sum(quantity), 0) FROM orders_instruction WHERE id > %s)
        + (SELECT coalesce(sum(quantity), 0) FROM orders_fill WHERE id > %s)
"""


class _Count(NamedTuple):
    lots: int
    last_instruction_id: int
    last_fill_id: int
    at: float


_counts: dict[tuple[str, bool], _Count] = {}


def has_room(product: str, *, lots: int, limit: int, binding: bool) -> bool:
    """Whether all accounts together can take on so many more lots of a product, or of all if it is empty.

    Until a `binding` question's transaction ends, other such questions wait, or two accounts could both
    take the last lot. This lock is always taken after an account's, so the two cannot deadlock.
    """
    if has_room_to_spare(product, lots=lots, limit=limit, binding=binding):
        return True
    last = _counts.get((product, binding))
    if last and not binding and time.monotonic() - last.at < PREVIEW_SECONDS and not _lots_since(last):
        return False
    contracts = pattern(rulebook().products[product]) if product else ""
    with connection.cursor() as cursor:
        cursor.execute(_COUNT, {"contracts": contracts, "open": [status.value for status in states.OPEN]})
        last = _counts[product, binding] = _Count._make((*cursor.fetchone(), time.monotonic()))
    return last.lots + lots <= limit


def has_room_to_spare(product: str, *, lots: int, limit: int, binding: bool) -> bool:
    """The same by the ceiling alone, so its no is not final."""
    if binding:
        lock_for_transaction("member position limit", busy=ACCOUNT_BUSY)
    last = _counts.get((product, binding))
    if last is None or time.monotonic() - last.at >= RECOUNT_SECONDS:
        return False
    return last.lots + _lots_since(last) + lots <= limit


def _lots_since(count: _Count) -> int:
    with connection.cursor() as cursor:
        cursor.execute(_SINCE, [count.last_instruction_id, count.last_fill_id])
        return int(cursor.fetchone()[0])


def forget() -> None:
    _counts.clear()
