"""All of MXV's rules and figures, asked by date."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Generic, TypeVar

from trading.markets import bands, calendars, contracts
from trading.markets.bands import Band, Limit
from trading.markets.contracts import Contract
from trading.markets.products import Product
from trading.markets.sessions import sessions_of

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
class Rate:
    """VND per unit: for valuing, and for paying a realised profit or loss."""

    conversion: Decimal
    profit: Decimal
    loss: Decimal


@dataclass(frozen=True, slots=True)
class Policy:
    individual_factor: Decimal
    organization_factor: Decimal
    call_percent: Decimal
    cancel_percent: Decimal
    liquidate_percent: Decimal
    order_limit_lots: int
    position_limit_lots: int


class Editions(Generic[Figure]):
    """Of two rows for one date the later corrects the earlier. Before the first date, the first applies."""

    def __init__(self, kind: type[Figure], rows: Iterable[Row], key: str = "") -> None:
        by_date: dict[str, dict[date, Figure]] = {}
        for row in rows:
            figure = kind(*(field.type(row[field.name]) for field in fields(kind)))  # type: ignore[arg-type, operator]
            by_date.setdefault(row.get(key, ""), {})[row["effective_from"]] = figure
        self._newest_first = {name: sorted(dated.items(), reverse=True) for name, dated in by_date.items()}

    def __contains__(self, name: str) -> bool:
        return name in self._newest_first

    def on(self, day: date, name: str = "") -> Figure:
        editions = self._newest_first[name]
        return next((figure for since, figure in editions if since <= day), editions[-1][1])


class Rulebook:
    def __init__(self, products: Mapping[str, Product], tables: Mapping[str, Iterable[Row]]) -> None:
        self.products = products
        self._margins = Editions(Margin, tables["margins"], "product")
        self._fees = Editions(Fee, tables["fees"], "product")
        self._limits = Editions(Limit, tables["limits"], "product")
        self._rates = Editions(Rate, tables["rates"], "currency")
        self._policy = Editions(Policy, tables["policy"])

    def contract(self, code: str) -> Contract:
        """Any month that the product can list, past or future."""
        return contracts.parse(code, self.products)

    def listed(self, product: Product, at: datetime) -> Sequence[Contract]:
        return contracts.listed_on(product, self.trade_date(product, at))

    def is_listed(self, contract: Contract, at: datetime) -> bool:
        return contract in self.listed(contract.product, at)

    def is_open(self, product: Product, at: datetime) -> bool:
        return product.hours.session(at).opens <= at

    def next_open(self, product: Product, at: datetime) -> datetime:
        return max(at, product.hours.session(at).opens)

    def trade_date(self, product: Product, at: datetime) -> date:
        """Of the session that holds `at`, or else of the next."""
        return product.hours.session(at).trade_date

    def trades_on(self, product: Product, day: date) -> bool:
        return calendars.is_business_day(product.hours.calendar, day)

    def previous_trade_date(self, product: Product, day: date) -> date:
        return calendars.back(product.hours.calendar, day)

    def day_end(self, product: Product, trade_date: date) -> datetime:
        return sessions_of(product.hours, calendars.roll(product.hours.calendar, trade_date))[-1].closes

    def band(self, contract: Contract, trade_date: date, previous_settlement: Decimal) -> Band | None:
        code = contract.product.code
        if code not in self._limits:
            return None
        return bands.band(contract, trade_date, previous_settlement, self._limits.on(trade_date, code))

    def initial_margin(self, product: Product, on: date) -> Decimal:
        return self._margins.on(on, product.code).amount

    def fee(self, product: Product, on: date) -> Fee:
        return self._fees.on(on, product.code)

    def rate(self, currency: str, on: date) -> Rate:
        return self._rates.on(on, currency)

    def policy(self, on: date) -> Policy:
        return self._policy.on(on)
