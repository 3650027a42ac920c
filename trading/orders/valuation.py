"""A portfolio at given prices: the figures that screens show and that decisions rest on."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from accounts.core import clock
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders import portfolio
from trading.orders.portfolio import Portfolio
from trading.positions import margin
from trading.positions.margin import Book, Figures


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
    positions = [
        MarkedPosition(
            contract=code,
            quantity=holding.lots,
            average_price=round(holding.cost / holding.lots, 8),
            mark=holding.mark,
            currency=holding.currency,
            unrealized_pnl=margin.convert([(holding.currency, holding.unrealized)], book.rates),
            stale=is_stale(code, rules, quotes.get(code), now),
        )
        for code, holding in sorted(book.holdings.items())
        if holding.lots
    ]
    return Valuation(held.account, book, margin.figures(book), positions)


def value_now(account: Account) -> Valuation:
    """Call it with the account's lock, or inside the snapshot in which the account was read."""
    held = portfolio.load(account)
    return value(held, rulebook(), prices.latest(held.positions), clock.now())


def is_stale(code: str, rules: Rulebook, quote: Quote | None, now: datetime) -> bool:
    if prices.is_fresh(quote):
        return False
    contract = rules.contract(code)
    return rules.is_listed(contract, now) and rules.is_open(contract.product, now)
