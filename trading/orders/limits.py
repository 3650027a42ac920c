"""Which position limits apply, and how much of the member's limit is in use."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import connection
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.core.prepared import Slot, prepared
from accounts.core.refusals import Reason
from accounts.customers.models import Account
from trading.markets.contracts import pattern
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders import states
from trading.orders.models import PositionLimit

ALL = ""
"""In place of a product: all products together."""

_LOTS_OF_OTHERS = """
    SELECT coalesce(sum(greatest(abs(net + buys), abs(net - sells))), 0) FROM (
        SELECT sum(net) AS net, sum(buys) AS buys, sum(sells) AS sells FROM (
            SELECT account_id, contract, lots AS net, 0 AS buys, 0 AS sells FROM positions_position
            UNION ALL
            SELECT account_id, contract, 0,
                max(unfilled * (side = 'buy')::int), max(unfilled * (side = 'sell')::int)
            FROM orders_order, greatest(reserved_quantity - filled_quantity, 0) AS unfilled
            WHERE status = ANY(%(open)s) GROUP BY account_id, contract, least(id, partner_id)
        ) AS parts WHERE account_id <> %(account)s AND contract ~ %(contracts)s GROUP BY account_id, contract
    ) AS holdings
"""


INVALID_LIMIT = Reason("invalid_limit", _("The limit cannot be set. {cause}"))


def set_limit(**fields: Any) -> PositionLimit:
    """Add a row; the fields are those of `PositionLimit`. It holds for orders from then on."""
    limit = PositionLimit(**fields)
    try:
        limit.full_clean()
    except ValidationError as error:
        raise INVALID_LIMIT(cause=" ".join(error.messages)) from error
    limit.save()
    return limit


def in_force(account: Account, product: str, rules: Rulebook, day: date) -> dict[tuple[str, str], int]:
    """Lots by scope and product."""
    rows = _bearing_on(account.id, product, day)
    found: dict[tuple[str, str], int | None] = {
        (PositionLimit.Scope.ACCOUNT, product): rules.policy(day).position_limit_lots
    }
    found |= {(row.scope, row.product): row.lots for row in rows}
    return {key: lots for key, lots in found.items() if lots is not None}


def of_member(day: date) -> dict[str, int | None]:
    """Lots by product."""
    return {row.product: row.lots for row in _rows(day).filter(scope=PositionLimit.Scope.MEMBER)}


def lots_of_others(account: Account, product: str) -> int:
    """The provisional lots of every other account.

    Until the transaction ends, other orders that need this figure wait, or two accounts could both
    take the last lot. This lock is always taken after an account's, so the two cannot deadlock.
    """
    contracts = pattern(rulebook().products[product]) if product else ""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('member position limit'))")
        open_ = [status.value for status in states.OPEN]
        cursor.execute(_LOTS_OF_OTHERS, {"account": account.id, "contracts": contracts, "open": open_})
        return int(cursor.fetchone()[0])


@prepared
def _bearing_on(account_id: Slot, product: Slot, day: Slot) -> QuerySet[PositionLimit]:
    return _rows(day).filter(Q(account=None) | Q(account=account_id), Q(product=product) | Q(product=ALL))


def _rows(day: date | Slot) -> QuerySet[PositionLimit]:
    """Those in force, each after any that it stands over."""
    rows = PositionLimit.objects.filter(
        Q(effective_until=None) | Q(effective_until__gte=day), effective_from__lte=day
    )
    return rows.order_by(F("account").asc(nulls_first=True), "effective_from", "id")
