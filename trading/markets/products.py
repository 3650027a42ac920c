from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, time
from decimal import Decimal
from functools import cached_property

from accounts.core.money import spell
from trading.markets.schedule.dates import DateRules
from trading.markets.schedule.sessions import Hours

_CENTS = "USc"


@dataclass(frozen=True, kw_only=True)
class Expiry:
    """How a product's contracts end. MXV's deadlines are counted in plain weekdays."""

    is_deliverable: bool
    long_weekdays: int
    """Weekdays before first notice by which a long position must be closed."""
    short_weekdays: int
    """Weekdays before last trading by which a short position must be closed."""
    time: time
    grades_vi: str
    grades_en: str
    is_cash_settled: bool = False
    """Goods that are neither this nor deliverable end by a trade, which MXV makes if need be (Art. 14)."""

    @property
    def settlement(self) -> str:
        return "delivery" if self.is_deliverable else "cash" if self.is_cash_settled else "trade"


@dataclass(frozen=True, eq=False, kw_only=True)
class Product:
    code: str
    name_vi: str
    name_en: str
    group: str
    venue: str
    size: Decimal
    size_unit: str
    quote_unit: str
    """A currency, or US cents, per `size_unit`: "USc/bu"."""
    tick_size: Decimal
    months: tuple[tuple[str, int], ...]
    """Pairs of month letters and how many of the nearest such months are listed."""
    daily_code: str
    """The prefix of an LME 3-month product's contract codes. Such a product lists no months."""
    hours: Hours
    dates: DateRules
    expiry: Expiry
    published: Mapping[str, Mapping[str, date]] = field(default_factory=dict)
    """By contract, the dates that staff have entered. They override the computed ones."""
    listings: Sequence[tuple[date, bool]]
    """From each date on, whether it is traded. Oldest first."""
    cut_offs: Sequence[tuple[date, time]] = ()
    """From each date on, when trading stops on a contract's last day, in the venue's time. Oldest first."""
    source: str
    sample_price: Decimal
    """A plausible price, for the simulator."""

    @cached_property
    def currency(self) -> str:
        return self.quote_unit.partition("/")[0].replace(_CENTS, "USD")

    @cached_property
    def point_value(self) -> Decimal:
        """What a move of 1 in the price is worth for one lot, in `currency`."""
        return self.size / 100 if self.quote_unit.startswith(_CENTS) else self.size

    @property
    def tick_value(self) -> Decimal:
        return self.tick_size * self.point_value

    @cached_property
    def price_places(self) -> int:
        return len(spell(self.tick_size).partition(".")[2])

    def is_traded(self, day: date) -> bool:
        return next(traded for since, traded in self.listings[::-1] if since <= day)

    def on_tick(self, price: Decimal) -> bool:
        return price % self.tick_size == 0
