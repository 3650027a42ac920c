"""The band within which a contract may trade on a day."""

import math
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from trading.markets.calendars import back
from trading.markets.contracts import Contract


class Band(NamedTuple):
    low: Decimal
    high: Decimal


@dataclass(frozen=True, slots=True)
class Limit:
    kind: str
    """`amount` in the quote unit, or `percent`. A `dynamic` limit halts trading and sets no band."""
    size: Decimal
    exemption: str


def band(contract: Contract, trade_date: date, settlement: Decimal, limit: Limit) -> Band | None:
    """Around the previous settlement price, rounded inward to the tick."""
    if limit.kind not in ("amount", "percent") or _is_exempt(contract, trade_date, limit.exemption):
        return None
    reach = limit.size if limit.kind == "amount" else abs(settlement) * limit.size / 100
    tick = contract.product.tick_size
    return Band(math.ceil((settlement - reach) / tick) * tick, math.floor((settlement + reach) / tick) * tick)


def _is_exempt(contract: Contract, trade_date: date, exemption: str) -> bool:
    first_day = date(contract.year, contract.month, 1)
    match exemption:
        case "delivery":
            return trade_date >= back(contract.product.dates.calendar, first_day, 2)
        case "current_month":
            return trade_date >= first_day
        case "last_day":
            return trade_date == contract.last_trading
    return False
