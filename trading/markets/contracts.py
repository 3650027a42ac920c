"""A product's months: their codes, dates and listing."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import count, islice

from trading.markets.products import Product

MONTH_LETTERS = "FGHJKMNQUVXZ"
# Product codes hold digits and month letters too (SI5CO, MZM), so the code is read from its end.
_CODE = re.compile(f"([A-Z0-9]+)([{MONTH_LETTERS}])([0-9][0-9])")


class UnknownContract(LookupError):
    pass


@dataclass(frozen=True, slots=True)
class Contract:
    code: str
    product: Product
    year: int
    month: int
    first_notice: date
    last_trading: date


def parse(code: str, products: Mapping[str, Product]) -> Contract:
    match = _CODE.fullmatch(code)
    product = products.get(match[1]) if match else None
    if not match or not product or not any(match[2] in letters for letters, _ in product.months):
        raise UnknownContract(code)
    return _contract(product, 2000 + int(match[3]), MONTH_LETTERS.index(match[2]) + 1)


@lru_cache(maxsize=512)
def listed_on(product: Product, trade_date: date) -> Sequence[Contract]:
    """Nearest first. A contract is delisted the trading day after its last (Art. 11)."""
    found: set[Contract] = set()
    for letters, how_many in product.months if product.enabled else ():
        months = (divmod(n, 12) for n in count(trade_date.year * 12 + trade_date.month - 1))
        contracts = (
            _contract(product, year, index + 1) for year, index in months if MONTH_LETTERS[index] in letters
        )
        found.update(islice((each for each in contracts if each.last_trading >= trade_date), how_many))
    return sorted(found, key=lambda contract: (contract.year, contract.month))


@lru_cache(maxsize=8192)
def _contract(product: Product, year: int, month: int) -> Contract:
    code = f"{product.code}{MONTH_LETTERS[month - 1]}{year % 100:02d}"
    return Contract(code, product, year, month, *product.dates.dates(year, month))
