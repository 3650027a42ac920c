"""A product's contracts: their codes, dates and listing."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache
from itertools import count, islice
from zoneinfo import ZoneInfo

from dateutil.relativedelta import relativedelta

from trading.markets.products import Product

MONTH_LETTERS = "FGHJKMNQUVXZ"
# Product codes hold digits and month letters too (SI5CO, MZM), so the code is read from its end.
_CODE = re.compile(f"([A-Z0-9]+)([{MONTH_LETTERS}])([0-9][0-9])")
_DAILY = re.compile("([A-Z]{3})D([0-9][0-9])")
_CYCLE = re.compile(f"([{MONTH_LETTERS}]+) ([1-9][0-9]{{0,2}})")
_MOST_YEARS = 15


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
    def cut_off(self) -> datetime | None:
        """When trading stops on the last day, for a product that stops before its session ends."""
        if not self.product.cut_offs or self.prompt:
            return None
        at = next((at for since, at in self.product.cut_offs[::-1] if since <= self.last_trading), None)
        zone = ZoneInfo(self.product.hours.zone)
        return None if at is None else datetime.combine(self.last_trading, at, zone)

    def is_cut_off(self, at: datetime) -> bool:
        return (cut_off := self.cut_off) is not None and at >= cut_off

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


def read_months(text: str) -> tuple[tuple[tuple[str, int], ...], str]:
    """A product's `months` and `daily_code`, from "HKNUZ 10", "all 12 + FHKNUX 18" or "daily AHD"."""
    text = " ".join(text.upper().split())
    if daily := re.fullmatch("DAILY ([A-Z]{3})", text):
        return (), daily[1]
    cycles = []
    for part in text.replace("ALL", MONTH_LETTERS).split("+"):
        cycle = _CYCLE.fullmatch(part.strip())
        if cycle is None or int(cycle[2]) > len(set(cycle[1])) * _MOST_YEARS:
            raise ValueError(text)
        cycles.append((cycle[1], int(cycle[2])))
    return tuple(cycles), ""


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
