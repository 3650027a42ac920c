"""What would happen to the accounts under other prices, rates or rules. Nothing is changed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, time
from decimal import Decimal

from accounts.core import clock, progress
from accounts.core.days import VIETNAM, book_date
from accounts.customers.models import Account
from trading.markets import decisions, prices
from trading.markets.models import Decision
from trading.markets.selectors import rulebook
from trading.orders.valuation.portfolio import Portfolio
from trading.positions import margin
from trading.positions.margin import Book, Figures, Level
from trading.risk import selectors

CHUNK = 1000
FEW_ACCOUNTS = 500
_NOT_MARGIN = ("fees", "taxes", "limits", "hours", "cut_offs")
"""Decisions that move no account's equity or margin."""


@dataclass(frozen=True)
class Hit:
    account: Account
    before: Figures
    after: Figures


@dataclass
class Outcome:
    accounts: int = 0
    equity_change: int = 0
    called: list[Hit] = field(default_factory=list)
    """The accounts that would be under a call or in deficit, the lowest ratio first."""

    @property
    def newly_called(self) -> list[Hit]:
        return [hit for hit in self.called if not hit.before.shortfall]

    @property
    def to_liquidate(self) -> int:
        return sum(hit.after.margin_level is Level.LIQUIDATE for hit in self.called)

    @property
    def shortfall(self) -> int:
        return sum(hit.after.shortfall for hit in self.called)

    @property
    def at_risk(self) -> int:
        """Losses beyond the customers' own money, which the member must cover."""
        return sum(max(0, -hit.after.equity) for hit in self.called)


def is_long() -> bool:
    """Whether there are too many accounts to value within a request."""
    return len(selectors.exposed_accounts()) > FEW_ACCOUNTS


def moves_margin(decision: Decision) -> bool:
    return decision.table not in _NOT_MARGIN


def stress(*, moves: Mapping[str, Decimal]) -> Outcome:
    """`moves` are in percent, by product, currency, or "" for every product not named."""
    rules, now, quotes = rulebook(), clock.now(), prices.all_latest()

    def moved(value: Decimal, percent: Decimal) -> Decimal:
        return value + abs(value) * percent / 100

    def books(held: Portfolio) -> tuple[Book, Book]:
        book = held.book(rules, quotes, now)
        holdings = {
            code: h
            if h.mark is None
            else replace(h, mark=moved(h.mark, moves.get(h.product, moves.get("", Decimal(0)))))
            for code, h in book.holdings.items()
        }
        rates = {
            currency: moved(rate, moves.get(currency, Decimal(0))) for currency, rate in book.rates.items()
        }
        return book, replace(book, holdings=holdings, rates=rates)

    return _compare(books)


def under_decision(decision: Decision) -> Outcome:
    """The outcome of a decision on its first day, at today's prices and positions."""
    if not moves_margin(decision):
        return Outcome()
    rules, after = rulebook(), decisions.rulebook_after(decision)
    quotes, now = prices.all_latest(), clock.now()
    if decision.effective_from > book_date(now):
        now = datetime.combine(decision.effective_from, time(12), VIETNAM)
    return _compare(lambda held: (held.book(rules, quotes, now), held.book(after, quotes, now)))


def _compare(books: Callable[[Portfolio], tuple[Book, Book]]) -> Outcome:
    outcome, ids = Outcome(), selectors.exposed_accounts()
    for start in progress.counted(range(0, len(ids), CHUNK)):
        for stored in selectors.stored(ids[start : start + CHUNK]).values():
            before, after = map(margin.figures, books(stored.portfolio))
            outcome.accounts += bool(stored.portfolio.positions)
            outcome.equity_change += after.equity - before.equity
            if after.shortfall:
                outcome.called.append(Hit(stored.portfolio.account, before, after))
    outcome.called.sort(key=lambda hit: hit.after.margin_ratio or 0)
    return outcome
