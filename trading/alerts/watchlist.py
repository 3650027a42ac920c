"""The contracts that a customer has starred. One that expires drops off the list."""

from django.utils.translation import gettext_lazy as _

from accounts.core.refusals import Reason
from accounts.customers.locking import locked
from trading.alerts.listing import require_listed, successor
from trading.alerts.models import Watch
from trading.orders.entry import price_demand
from trading.orders.entry.context import find_contract

MOST = 50
WATCHLIST_FULL = Reason(
    "watchlist_full", _("A watchlist holds {limit} contracts at most. Take one off it first.")
)


def contracts(*, account_id: int) -> list[str]:
    """In the order in which they were added."""
    symbols = Watch.objects.filter(account=account_id).order_by("id").values_list("symbol", flat=True)
    return [contract.code for contract in map(successor, symbols) if contract]


def add(*, account_id: int, contract: str) -> None:
    found = require_listed(contract)
    price_demand.note(price_demand.ASKED, [found.code])
    symbol = found.symbol
    with locked(account_id) as account:
        watched = Watch.objects.filter(account=account)
        listed = {each for each in watched.values_list("symbol", flat=True) if successor(each)}
        if len(listed | {symbol}) > MOST:
            raise WATCHLIST_FULL(limit=MOST)
        watched.exclude(symbol__in=listed).delete()
        Watch.objects.get_or_create(account=account, symbol=symbol)


def remove(*, account_id: int, contract: str) -> None:
    Watch.objects.filter(account=account_id, symbol=find_contract(contract).symbol).delete()
