"""Which position limits apply."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.refusals import Reason
from accounts.customers.models import Customer
from trading.markets.rulebook import Rulebook
from trading.orders.models import PositionLimit

Scope = PositionLimit.Scope
Row = tuple[int | None, str, str, int | None, str]

ALL = ""
"""In place of a product: all products together."""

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


class Limits:
    """Those that `bearing_on` some accounts gave for one day."""

    def __init__(self, rows: list[Row], rules: Rulebook, day: date) -> None:
        self._policy, self._rows = rules.policy(day), rows

    def on(self, account_id: int | None, product: str, kind: str = "") -> dict[tuple[str, str], int]:
        """Lots by scope and product. `kind` is the customer's."""
        own = self._policy.organization_limit_lots if kind == Customer.Kind.ORGANIZATION else 0
        found: dict[tuple[str, str], int | None] = {
            (Scope.ACCOUNT, product): own or self._policy.position_limit_lots
        }
        for holder_id, scope, of, lots, for_kind in self._rows:
            if holder_id in (None, account_id) and of in (ALL, product) and for_kind in ("", kind):
                found[scope, of] = lots
        return {key: lots for key, lots in found.items() if lots is not None}

    def on_member(self, product: str) -> dict[str, int]:
        """Lots by product."""
        return {of: lots for (scope, of), lots in self.on(None, product).items() if scope == Scope.MEMBER}

    def lift_from_member(self) -> None:
        self._rows = [row for row in self._rows if row[1] != Scope.MEMBER]


def of_member(day: date) -> dict[str, int | None]:
    """Lots by product."""
    return {row.product: row.lots for row in _rows(day).filter(scope=Scope.MEMBER)}


@prepared
def bearing_on(account_ids: Parameter, day: Parameter) -> QuerySet[PositionLimit, Row]:
    rows = _rows(day).filter(Q(account=None) | Q(among("account", account_ids)))
    return rows.values_list("account", "scope", "product", "lots", "customer_kind")


def _rows(day: date | Parameter) -> QuerySet[PositionLimit]:
    """Those in force, each after any that it stands over."""
    rows = PositionLimit.objects.filter(
        Q(effective_until=None) | Q(effective_until__gte=day), effective_from__lte=day
    )
    return rows.order_by(F("account").asc(nulls_first=True), "customer_kind", "effective_from", "id")
