"""The figures from which the chart shows a profit and a margin ratio at any price, as a line is dragged.

Margin does not depend on the price, and profit is linear in it, so one reading serves every price.
"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.snapshot import snapshot
from accounts.customers.selectors import with_customers
from trading.markets import prices
from trading.markets.contracts import Contract
from trading.markets.selectors import rulebook
from trading.orders.terms import Side
from trading.orders.valuation import portfolio
from trading.positions import margin


class Stakes(NamedTuple):
    quantity: int
    cost: Decimal
    point_value: Decimal
    """In VND."""
    charges: int
    required_margins: dict[int, int]


def of(*, account_id: int, contract: Contract, lots: Sequence[int]) -> Stakes:
    """`lots` are signed. Each is tried by itself on today's positions."""
    rules, now, code = rulebook(), clock.now(), contract.code
    with snapshot():
        held = portfolio.load(with_customers([account_id])[0])
    quotes = prices.latest({*held.contracts, code})
    before = held.book(rules, quotes, now)
    # An order for one lot brings the contract, its currency and its charges into the book.
    book = held.book_with(portfolio.Working(None, code, Side.BUY, 1), before, rules, quotes, book_date(now))
    holding = book.holdings[code]

    def required_after(traded: int) -> int:
        holdings = {**book.holdings, code: replace(holding, lots=holding.lots + traded)}
        return margin.figures(replace(book, holdings=holdings)).required_margin

    return Stakes(
        quantity=holding.lots,
        cost=holding.cost,
        point_value=holding.point_value * book.rates[holding.currency],
        charges=book.working_fees - before.working_fees,
        required_margins={traded: required_after(traded) for traded in lots},
    )
