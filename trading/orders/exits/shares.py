"""Sharing a position's lots among the orders that close it.

Market orders are served first. What they leave goes once to the stops and once to the limit orders: those
rest on opposite sides of the market, so a fill of one kind is taken off the other, as in a pair.
"""

from collections.abc import Sequence
from typing import NamedTuple

from trading.orders.terms import OrderType


class Claim(NamedTuple):
    order_id: int
    type: OrderType
    lots: int
    """The most that it may be for now."""
    full_lots: int
    """The same, with the lots that it gave up and may yet get back."""
    partner_id: int | None = None
    is_tentative: bool = False
    """It may never rest, so what it takes from other orders is only borrowed."""
    is_fixed: bool = False
    """The exchange has just refused to change it, so the others must fit around it."""


class Share(NamedTuple):
    lots: int
    full_lots: int
    """Its lots if no market order or tentative order trades."""


def share(held: int, claims: Sequence[Claim], *, reserve: int = 0) -> dict[int, Share]:
    """By order id. Earlier claims come first, and `reserve` lots are kept for a market order to come."""
    resting = [claim for claim in claims if claim.type is not OrderType.MARKET]
    markets = _grant([c for c in claims if c.type is OrderType.MARKET], held - _fixed_lots(resting))
    shares = {order_id: Share(lots, lots) for order_id, lots in markets.items()}
    for has_stop in (True, False):
        alike = [claim for claim in resting if claim.type.has_stop == has_stop]
        in_full = [claim._replace(lots=claim.full_lots) for claim in alike]
        full = _grant([claim for claim in in_full if not claim.is_tentative], held)
        full |= _grant([claim for claim in in_full if claim.is_tentative], held - _fixed_lots(alike))
        now = _grant(alike, held - reserve - sum(markets.values()))
        shares |= {
            order_id: Share(min(lots, full[order_id]), full[order_id]) for order_id, lots in now.items()
        }
    return shares


def _fixed_lots(claims: Sequence[Claim]) -> int:
    return sum(claim.lots for claim in claims if claim.is_fixed)


def _grant(claims: Sequence[Claim], lots: int) -> dict[int, int]:
    """A pair counts once."""
    granted: dict[int, int] = {}
    for claim in claims:
        shared = granted.get(claim.partner_id, 0) if claim.partner_id else 0
        granted[claim.order_id] = min(claim.lots, max(0, lots) + shared)
        lots -= max(0, granted[claim.order_id] - shared)
    return granted
