"""A portfolio at given prices: the figures that screens show and that decisions rest on."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.products import Product
from trading.markets.quote import Quote
from trading.markets.rulebook import Rulebook
from trading.markets.selectors import rulebook
from trading.orders.valuation import portfolio
from trading.orders.valuation.portfolio import Portfolio
from trading.positions import margin
from trading.positions.margin import Level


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
    """The price at which the account reaches each level, if no other price moves and it can be reached."""
    close_out: datetime
    registration: datetime | None
    delivery_lots: int
    on_screen: bool


class Valuation:
    """Touches neither PostgreSQL nor Redis."""

    def __init__(self, held: Portfolio, rules: Rulebook, quotes: Mapping[str, Quote], now: datetime) -> None:
        self._held, self._rules, self._quotes, self._now = held, rules, quotes, now
        self.account = held.account
        self.book = held.book(rules, quotes, now)
        self.figures = margin.figures(self.book)

    @cached_property
    def positions(self) -> list[MarkedPosition]:
        return [self._marked(code) for code in sorted(self._held.positions)]

    @property
    def levels(self) -> dict[str, Decimal]:
        """The ratio, in percent, under which the account is warned, and those of the ladder."""
        ladder = {level.value: percent for level, percent in self.book.ladder.items()}
        return {"warning": self._rules.policy(book_date(self._now)).warning_percent, **ladder}

    @property
    def unposted(self) -> int:
        return self.figures.balance - self.book.cash

    @property
    def is_stale(self) -> bool:
        return any(position.stale for position in self.positions)

    def _marked(self, code: str) -> MarkedPosition:
        rules, now, book = self._rules, self._now, self.book
        holding, contract = book.holdings[code], rules.contract(code)
        product, deadlines = contract.product, rules.deadlines(contract, now, long=holding.lots > 0)
        return MarkedPosition(
            contract=code,
            quantity=holding.lots,
            average_price=margin.average_price(holding.cost, holding.lots),
            mark=holding.mark,
            currency=holding.currency,
            unrealized_pnl=margin.convert([(holding.currency, holding.unrealized)], book.rates),
            stale=is_stale(code, rules, self._quotes.get(code), now),
            level_prices={
                level: if_reachable(
                    margin.level_price(book, self.figures, code, level, product.tick_size),
                    holding.mark,
                    product,
                )
                for level in book.ladder
            },
            close_out=deadlines.close_out,
            registration=deadlines.registration,
            delivery_lots=self._held.positions[code].delivery_lots,
            on_screen=rules.is_listed(contract, now),
        )


def value_now(account: Account) -> Valuation:
    """Call it with the account's lock, or inside the snapshot in which the account was read."""
    held = portfolio.load(account)
    return Valuation(held, rulebook(), prices.latest(held.positions), clock.now())


def if_reachable(price: Decimal | None, mark: Decimal | None, product: Product) -> Decimal | None:
    """None for a price that the market cannot fall to.

    Only energy has traded below zero. It is taken to go no further below zero than it usually is above.
    """
    lowest = -product.sample_price if product.group == "energy" else 0
    return None if price is not None and mark is not None and price <= lowest < mark else price


def is_stale(code: str, rules: Rulebook, quote: Quote | None, now: datetime) -> bool:
    if prices.is_fresh(quote):
        return False
    contract = rules.contract(code)
    is_priced = rules.is_listed(contract, now) or (contract.prompt or date.min) >= book_date(now)
    return is_priced and rules.is_open(contract.product, now) and not contract.is_cut_off(now)
