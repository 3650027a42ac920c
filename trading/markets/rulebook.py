"""All of MXV's rules and figures, asked by date."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from accounts.core.days import book_date
from accounts.core.money import to_dong
from trading.markets import contracts, overrides
from trading.markets.contracts import Contract
from trading.markets.figures import Editions, Fee, Limit, Margin, Policy, ProductRule, Rate, Row, Spread, Tax
from trading.markets.limits import bands
from trading.markets.limits.bands import Band
from trading.markets.limits.expansion import Expansion
from trading.markets.limits.phases import Phase
from trading.markets.products import Product
from trading.markets.quote import Quote
from trading.markets.schedule import deadlines
from trading.markets.schedule.deadlines import Deadlines
from trading.markets.schedule.sessions import Session, sessions_of

NORMAL, CLOSING_ONLY, HALTED = MODES = ("normal", "closing_only", "halted")
"""What MXV has ordered (Art. 34, 42), from the mildest."""
CONFIRMED_TABLES = ("margins", "fees")
"""Staff must have entered a product's figures in these, since the shipped ones may be out of date."""


class Market(NamedTuple):
    listed: bool
    phase: Phase
    band: Band | None


class Lot(NamedTuple):
    """What one lot's margin is worked out from, on one date."""

    contract: Contract
    initial_margin: Decimal
    policy: Policy


class Rulebook:
    def __init__(self, products: Mapping[str, Product], tables: Mapping[str, Sequence[Row]]) -> None:
        self._shipped, self._tables = products, tables
        self.calendars = overrides.amended_calendars(tables.get("holidays", ()))
        self.products = {
            code: overrides.amended(product, self.calendars[product.dates.calendar.name], tables)
            for code, product in products.items()
        }
        self._margins = Editions(Margin, tables["margins"], "product")
        self._fees = Editions(Fee, tables["fees"], "product")
        self._taxes = Editions(Tax, tables["taxes"])
        self._limits = Editions(Limit, tables["limits"], "product")
        self._rates = Editions(Rate, tables["rates"], "currency")
        self._policy = Editions(Policy, tables["policy"])
        self._product_rules = Editions(ProductRule, tables.get("product_rules", ()), "product")
        self._spreads = Editions(Spread, tables.get("spreads", ()), "product", "other_product")
        self._expansions = Editions(Expansion, tables.get("expansions", ()), "group")
        self._measures = list(tables.get("measures", ()))[::-1]
        self._waived = {row["product"] for row in tables.get("waivers", ())}
        newest_first = sorted(tables.get("confirmations", ()), key=itemgetter("effective_from"), reverse=True)
        self._confirmed_from = {(row["table"], row["product"]): row["effective_from"] for row in newest_first}
        self.contract = lru_cache(maxsize=8192)(self._contract)
        self.lot = lru_cache(maxsize=8192)(self._lot)
        self.band = lru_cache(maxsize=2048)(self._band)
        self.charges = lru_cache(maxsize=2048)(self._charges)

    def with_rows(self, added: Mapping[str, Iterable[Row]]) -> "Rulebook":
        """A copy of the rulebook with a decision's rows added."""
        longer = {name: [*self._tables.get(name, ()), *rows] for name, rows in added.items()}
        return Rulebook(self._shipped, {**self._tables, **longer})

    # Contracts

    def _contract(self, code: str) -> Contract:
        """Any contract that the product can list, past or future."""
        return contracts.parse(code, self.products)

    def resolve(self, code: str, at: datetime) -> Contract:
        """Like `contract`, but an LME rolling symbol gives the 3-month contract of that time."""
        product = self.products.get(code)
        if product and product.daily_code:
            return contracts.three_month(product, self.trade_date(product, at))
        return self.contract(code)

    def listed(self, product: Product, at: datetime) -> Sequence[Contract]:
        return contracts.listed_on(product, self.trade_date(product, at))

    def is_listed(self, contract: Contract, at: datetime) -> bool:
        return contract in self.listed(contract.product, at)

    def deadlines(self, contract: Contract, at: datetime, *, long: bool) -> Deadlines:
        return deadlines.deadlines(contract, long=long, strict=self.policy(book_date(at)).strict_expiry)

    def is_expiring(self, contract: Contract, at: datetime, *, long: bool) -> bool:
        """Whether this side takes only closing orders by now."""
        lead = timedelta(minutes=self.policy(book_date(at)).closing_only_minutes)
        return at >= self.deadlines(contract, at, long=long).close_out - lead

    # Time

    def is_open(self, product: Product, at: datetime) -> bool:
        return product.hours.session(at).opens <= at

    def next_open(self, product: Product, at: datetime) -> datetime:
        return max(at, product.hours.session(at).opens)

    def trade_date(self, product: Product, at: datetime) -> date:
        """The trade date of the session that is open at `at`, or else of the next session."""
        return product.hours.session(at).trade_date

    def sessions(self, product: Product, trade_date: date) -> Sequence[Session]:
        return sessions_of(product.hours, trade_date)

    def trades_on(self, product: Product, day: date) -> bool:
        return product.hours.calendar.is_business_day(day)

    def previous_trade_date(self, product: Product, day: date) -> date:
        return product.hours.calendar.back(day)

    def day_end(self, product: Product, trade_date: date) -> datetime:
        return self.sessions(product, product.hours.calendar.roll(trade_date))[-1].closes

    def next_working_day(self, day: date) -> date:
        return self.calendars["Vietnam"].after(day)

    # Limits and phases

    def limit(self, product: Product, on: date) -> Limit:
        return self._limits.on(on, product.code)

    def limit_since(self, product: Product, on: date) -> date:
        return self._limits.since(on, product.code)

    def expansion(self, product: Product, on: date) -> Expansion:
        group = self.limit(product, on).group or product.code
        reached = self._expansions.in_force(on, group)
        is_current = reached and self._expansions.since(on, group) > self.limit_since(product, on)
        return reached if reached and is_current else Expansion()

    def _band(self, contract: Contract, trade_date: date, settlement: Decimal, level: int = 0) -> Band | None:
        limit = self.limit(contract.product, trade_date)
        if limit.kind == "expanding":
            limit = replace(limit, size=self.expansion(contract.product, trade_date).in_force(limit))
        return bands.band(contract, trade_date, settlement, limit, level)

    def mode(self, product: Product, at: datetime) -> str:
        """The stricter of the latest measures on the product and on the whole market."""
        if not self._measures:
            return NORMAL
        begun = [row for row in self._measures if row["time"] <= at]
        latest = (next((r["mode"] for r in begun if r["product"] == of), NORMAL) for of in (product.code, ""))
        return max(latest, key=MODES.index)

    def market(self, contract: Contract, quote: Quote | None, at: datetime) -> Market:
        """What the exchange has announced for the trade date overrides what is computed."""
        product = contract.product
        session = product.hours.session(at)
        if contract not in contracts.listed_on(product, session.trade_date):
            return Market(False, Phase.CLOSED, None)
        phase, band = Phase.OPEN, None
        if quote and (centre := quote.band_centre(session.trade_date)) is not None:
            band = self.band(contract, session.trade_date, centre)
        if quote and quote.announced_on == session.trade_date:
            phase = quote.phase
            if quote.band_low is not None and quote.band_high is not None:
                band = Band(quote.band_low, quote.band_high)
            elif quote.unlimited:
                band = None
        if at < session.opens or contract.is_cut_off(at):
            phase = Phase.CLOSED
        elif self.mode(product, at) == HALTED:
            phase = Phase.HALTED
        return Market(True, phase, band)

    # Money

    def initial_margin(self, product: Product, on: date) -> Decimal:
        return self._margins.on(on, product.code).amount

    def margin_since(self, product: Product, on: date) -> date:
        return self._margins.since(on, product.code)

    def is_confirmed(self, product: Product, on: date) -> bool:
        """Whether staff have entered or confirmed both its margin and its fee."""
        return all(
            self._confirmed_from.get((table, product.code), date.max) <= on for table in CONFIRMED_TABLES
        )

    def may_open(self, product: Product, on: date) -> bool:
        """Whether its figures let production open a position."""
        return product.code in self._waived or self.is_confirmed(product, on)

    def _lot(self, code: str, on: date) -> Lot:
        contract = self.contract(code)
        product = contract.product
        return Lot(contract, self.initial_margin(product, on), self.policy(on, product))

    def spreads(self, on: date) -> list[Spread]:
        return self._spreads.all_in_force(on)

    def fee(self, product: Product, on: date) -> Fee:
        return self._fees.on(on, product.code)

    def tax(self, product: Product, on: date, price: Decimal, fee: int | None = None) -> int:
        """VND per lot and side. `fee` is the account's own, if that is not the standard one."""
        tax, fee = self._taxes.on(on), self.fee(product, on).total if fee is None else fee
        value = abs(price) * product.point_value * self.rate(product.currency, on).conversion
        return tax.per_lot + to_dong((fee * tax.fee_percent + value * tax.value_percent) / 100)

    def taxes_by_value(self, on: date) -> bool:
        return bool(self._taxes.on(on).value_percent)

    def _charges(self, product: Product, on: date, price: Decimal | None, fee: int | None = None) -> int:
        """The fee and the taxes on one lot."""
        fee = self.fee(product, on).total if fee is None else fee
        return fee + self.tax(product, on, price or Decimal(0), fee)

    def rate(self, currency: str, on: date) -> Rate:
        return self._rates.on(on, currency)

    def has_rate(self, currency: str) -> bool:
        return self._rates.has(currency)

    def policy(self, on: date, product: Product | None = None) -> Policy:
        """The policy on a date. Given a product, its own rules override the general ones."""
        policy, own = self._policy.on(on), product and self._product_rules.in_force(on, product.code)
        return replace(policy, **{k: v for k, v in asdict(own).items() if v is not None}) if own else policy
