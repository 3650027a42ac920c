"""The band within which a contract may trade."""

import math
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from trading.markets.contracts import Contract
from trading.markets.figures import Limit

_IN_QUOTE_UNITS = ("amount", "expanding")


class Band(NamedTuple):
    low: Decimal
    high: Decimal

    def holds(self, price: Decimal) -> bool:
        return self.low <= price <= self.high

    def is_touched(self, price: Decimal) -> bool:
        return not self.low < price < self.high


def band(
    contract: Contract, trade_date: date, settlement: Decimal, limit: Limit, level: int = 0
) -> Band | None:
    """Around the previous settlement price, rounded inward to the tick, after `level` widenings."""
    lifted = limit.kind in ("none", "dynamic") or (level and limit.kind in ("halt", "cooling"))
    if lifted or _is_exempt(contract, trade_date, limit.exemption):
        return None
    sizes = [size for size in (limit.size, limit.second, limit.third) if size is not None]
    size = sizes[min(level, len(sizes) - 1)]
    return around(
        contract, settlement, size if limit.kind in _IN_QUOTE_UNITS else abs(settlement) * size / 100
    )


def around(contract: Contract, settlement: Decimal, reach: Decimal) -> Band:
    tick = contract.product.tick_size
    return Band(math.ceil((settlement - reach) / tick) * tick, math.floor((settlement + reach) / tick) * tick)


def _is_exempt(contract: Contract, trade_date: date, exemption: str) -> bool:
    first_day = date(contract.year, contract.month, 1)
    match exemption:
        case "delivery":
            return trade_date >= contract.product.dates.calendar.back(first_day, 2)
        case "current_month":
            return trade_date >= first_day
        case "last_day":
            return trade_date == contract.last_trading
    return False
