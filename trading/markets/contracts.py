"""A product's contracts: their codes, dates and listing."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import count, islice

from dateutil.relativedelta import relativedelta

from trading.markets.products import Product

MONTH_LETTERS = "FGHJKMNQUVXZ"
# Product codes hold digits and month letters too (SI5CO, MZM), so the code is read from its end.
_CODE = re.compile(f"([A-Z0-9]+)([{MONTH_LETTERS}])([0-9][0-9])")
_DAILY = re.compile("([A-Z]{3})D([0-9][0-9])")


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

    @property
    def prompt(self) -> date | None:
        """The prompt date of an LME 3-month contract, which is also its first notice and last trading day."""
        return self.last_trading if self.product.daily_code else None

    @property
    def symbol(self) -> str:
        """What the exchange calls it while it is listed."""
        return self.product.code if self.product.daily_code else self.code


def parse(code: str, products: Mapping[str, Product]) -> Contract:
    if match := _CODE.fullmatch(code):
        year, month = 2000 + int(match[3]), MONTH_LETTERS.index(match[2]) + 1
        product = products.get(match[1])
        if product and any(match[2] in letters for letters, _ in product.months):
            return _monthly(product, year, month)
        if daily := _DAILY.fullmatch(match[1]):
            with suppress(ValueError, StopIteration):
                product = next(each for each in products.values() if each.daily_code == daily[1])
                return _daily(product, date(year, month, int(daily[2])))
    raise UnknownContract(code)


def pattern(product: Product) -> str:
    """A regular expression, in Python or PostgreSQL, for the codes of its contracts."""
    start = f"{product.daily_code}D[0-9]{{2}}" if product.daily_code else product.code
    return f"^{start}[{MONTH_LETTERS}][0-9]{{2}}$"


@lru_cache(maxsize=512)
def listed_on(product: Product, trade_date: date) -> Sequence[Contract]:
    """Nearest first. A contract is delisted the trading day after its last (Art. 11)."""
    if not product.is_traded(trade_date):
        return []
    found = {three_month(product, trade_date)} if product.daily_code else set()
    for letters, how_many in product.months:
        # Start a month early: staff may have moved that contract's last trading day into this month.
        months = (divmod(n, 12) for n in count(trade_date.year * 12 + trade_date.month - 2))
        contracts = (
            _monthly(product, year, index + 1) for year, index in months if MONTH_LETTERS[index] in letters
        )
        found.update(islice((each for each in contracts if each.last_trading >= trade_date), how_many))
    return sorted(found, key=lambda contract: (contract.year, contract.month))


def three_month(product: Product, trade_date: date) -> Contract:
    """The LME contract that a fill on this date opens."""
    return _daily(product, product.dates.calendar.nearest_in_month(trade_date + relativedelta(months=3)))


@lru_cache(maxsize=8192)
def _monthly(product: Product, year: int, month: int) -> Contract:
    code = product.code + _ending(year, month)
    dates = product.dates.dates(year, month, product.published.get(code, {}))
    return Contract(code, product, year, month, *dates)


def _daily(product: Product, prompt: date) -> Contract:
    code = f"{product.daily_code}D{prompt.day:02d}{_ending(prompt.year, prompt.month)}"
    return Contract(code, product, prompt.year, prompt.month, prompt, prompt)


def _ending(year: int, month: int) -> str:
    return f"{MONTH_LETTERS[month - 1]}{year % 100:02d}"
