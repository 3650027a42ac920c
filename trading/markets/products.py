from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from accounts.core.money import spell
from trading.markets.dates import DateRules
from trading.markets.sessions import Hours

_CENTS = "USc"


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
    hours: Hours
    dates: DateRules
    enabled: bool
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

    def on_tick(self, price: Decimal) -> bool:
        return price % self.tick_size == 0
