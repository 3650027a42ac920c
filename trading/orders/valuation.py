"""A portfolio at given prices: the figures that screens show and that decisions rest on."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders import portfolio
from trading.orders.portfolio import Portfolio
from trading.positions import margin
from trading.positions.margin import Book, Figures, Level


@dataclass(frozen=True, slots=True, kw_only=True)
class MarkedPosition:
    contract: str
    quantity: int
    average_price: Decimal
    mark: Decimal | None
    currency: str
    unrealized_pnl: int
    stale: bool
    """Its market is open, and its price has stopped coming."""
    level_prices: Mapping[Level, Decimal | None]
    """The price at which the account reaches each level, if no other price moves."""
    close_out: datetime
    registration: datetime | None
    delivery_lots: int
    on_screen: bool


@dataclass(frozen=True, slots=True)
class Valuation:
    account: Account
    book: Book
    figures: Figures
    positions: list[MarkedPosition]

    @property
    def is_stale(self) -> bool:
        return any(position.stale for position in self.positions)


def value(held: Portfolio, rules: Rulebook, quotes: Mapping[str, Quote], now: datetime) -> Valuation:
    """Touches neither PostgreSQL nor Redis."""
    book = held.book(rules, quotes, now)
    figures = margin.figures(book)
    positions = [
        MarkedPosition(
            contract=code,
            quantity=holding.lots,
            average_price=margin.average_price(holding.cost, holding.lots),
            mark=holding.mark,
            currency=holding.currency,
            unrealized_pnl=margin.convert([(holding.currency, holding.unrealized)], book.rates),
            stale=is_stale(code, rules, quotes.get(code), now),
            level_prices={
                level: margin.level_price(book, figures, code, level, contract.product.tick_size)
                for level in book.ladder
            },
            close_out=deadlines.close_out,
            registration=deadlines.registration,
            delivery_lots=held.positions[code].delivery_lots,
            on_screen=rules.is_listed(contract, now),
        )
        for code, holding in sorted(book.holdings.items())
        if holding.lots
        for contract in [rules.contract(code)]
        for deadlines in [rules.deadlines(contract, now, long=holding.lots > 0)]
    ]
    return Valuation(held.account, book, figures, positions)


def value_now(account: Account) -> Valuation:
    """Call it with the account's lock, or inside the snapshot in which the account was read."""
    held = portfolio.load(account)
    return value(held, rulebook(), prices.latest(held.positions), clock.now())


def is_stale(code: str, rules: Rulebook, quote: Quote | None, now: datetime) -> bool:
    if prices.is_fresh(quote):
        return False
    contract = rules.contract(code)
    is_priced = rules.is_listed(contract, now) or (contract.prompt or date.min) >= book_date(now)
    return is_priced and rules.is_open(contract.product, now)
