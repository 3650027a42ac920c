"""The figures that change by decision, and which edition of each applies on a date."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from typing import Any, Generic, TypeVar, get_args

Row = Mapping[str, Any]
Figure = TypeVar("Figure")


@dataclass(frozen=True, slots=True)
class Margin:
    amount: Decimal


@dataclass(frozen=True, slots=True)
class Fee:
    """VND per lot and side, and the part of it that is owed to MXV."""

    total: int
    exchange: int


@dataclass(frozen=True, slots=True)
class Tax:
    """Taxes and other charges on a trade (Art. 24.3). The three parts add up."""

    per_lot: int
    fee_percent: Decimal
    value_percent: Decimal


@dataclass(frozen=True, slots=True)
class Rate:
    """VND per unit: for valuing, and for paying a realised profit or loss."""

    conversion: Decimal
    profit: Decimal
    loss: Decimal


@dataclass(frozen=True, slots=True)
class Limit:
    """A price limit. Its kinds are explained in `trading.markets.limits`."""

    kind: str
    size: Decimal
    second: Decimal | None = None
    third: Decimal | None = None
    exemption: str = ""
    group: str = ""
    """Products of one group expand together."""


@dataclass(frozen=True, slots=True)
class Policy:
    individual_factor: Decimal
    organization_factor: Decimal
    warning_percent: Decimal
    call_percent: Decimal
    cancel_percent: Decimal
    liquidate_percent: Decimal
    grace_minutes: int
    closes_in_a_row: int
    closes_by_itself: bool
    order_limit_lots: int
    position_limit_lots: int
    closing_only_minutes: int
    strict_expiry: bool
    delivery_margin_percent: Decimal
    delivery_limit_lots: int
    organization_limit_lots: int = 0
    """The standard position limit of an organisation. At zero it is `position_limit_lots`."""
    limits_are_net: bool = False
    """Long and short months of one product offset each other in an account's position limits."""
    cash_percent: Decimal = Decimal(0)
    """The share of required margin that the balance alone must cover (Art. 35.5.3). Zero asks for none."""


@dataclass(frozen=True, slots=True)
class CutOff:
    """When trading stops on a contract's last day, as HH:MM in the venue's time."""

    time: str


@dataclass(frozen=True, slots=True)
class ProductRule:
    """A product's own rules, which override the general policy."""

    individual_factor: Decimal | None
    organization_factor: Decimal | None
    order_limit_lots: int | None
    delivery_margin_percent: Decimal | None
    delivery_limit_lots: int | None


@dataclass(frozen=True, slots=True)
class Spread:
    """Cross margin (Art. 3): opposite positions in this proportion need that much less margin."""

    product: str
    other_product: str
    lots: int
    other_lots: int
    credit_percent: Decimal


def parse(kind: type[Figure], row: Row) -> Figure:
    """Build a figure from a database row, or from the text of a shipped file."""

    def read(type_: Any, value: Any) -> Any:
        if optional := get_args(type_):
            return None if value in (None, "") else optional[0](value)
        return value in (True, "yes") if type_ is bool else type_(value)

    return kind(*(read(field.type, row[field.name]) for field in fields(kind)))  # type: ignore[arg-type]


class Editions(Generic[Figure]):
    """A figure's values by effective date. Of two rows for one date, the later corrects the earlier."""

    def __init__(self, kind: type[Figure], rows: Iterable[Row], *key: str) -> None:
        by_date: dict[str, dict[date, Figure]] = {}
        for row in rows:
            name = "/".join(row[part] for part in key)
            by_date.setdefault(name, {})[row["effective_from"]] = parse(kind, row)
        self._newest_first = {name: sorted(dated.items(), reverse=True) for name, dated in by_date.items()}

    def on(self, day: date, name: str = "") -> Figure:
        """The edition in force on a date. Before the first edition's date, the first applies."""
        return self.in_force(day, name) or self._newest_first[name][-1][1]

    def in_force(self, day: date, name: str) -> Figure | None:
        for since, figure in self._newest_first.get(name, ()):
            if since <= day:
                return figure
        return None

    def has(self, name: str) -> bool:
        return name in self._newest_first

    def all_in_force(self, day: date) -> list[Figure]:
        return [figure for name in self._newest_first if (figure := self.in_force(day, name))]

    def since(self, day: date, name: str) -> date:
        """When the edition in force began."""
        return next((since for since, _ in self._newest_first[name] if since <= day), date.min)
