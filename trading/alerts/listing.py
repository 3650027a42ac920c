"""Only a listed contract can be on a watchlist or have an alert."""

from accounts.core import clock
from trading.markets.contracts import Contract
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.orders.reasons import NOT_LISTED


def successor(code: str) -> Contract | None:
    """The contract itself while it is listed, and then None. For an LME metal, today's 3-month contract."""
    contract = find_contract(find_contract(code).symbol)
    return contract if rulebook().is_listed(contract, clock.now()) else None


def require_listed(code: str) -> Contract:
    if (contract := successor(code)) is None:
        raise NOT_LISTED(contract=code)
    return contract
