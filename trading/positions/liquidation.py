"""How many lots must be closed to end a margin call."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal

from trading.positions import fifo
from trading.positions.margin import Book, Level, figures


def lots_to_close(book: Book, charges: Mapping[str, int]) -> dict[str, int]:
    """The fewest lots that bring the account out of its call, those that help most first.

    They are taken to close at their marks. `charges` is what closing one lot of each contract costs, and a
    contract that it leaves out is not closed.
    """
    taken = Counter[str]()
    while figures(book).margin_level is not Level.OK:
        held = (code for code in sorted(charges) if book.holdings[code].lots)
        if not (options := {code: after_closing(book, code, 1, charges[code]) for code in held}):
            break
        best = min(options, key=lambda code: _left_to_cover(options[code]))
        taken[best] += 1
        book = options[best]
    return dict(taken)


def _left_to_cover(book: Book) -> tuple[int, int]:
    """Under a cash ratio, closing a loss can deepen the call however much margin it frees."""
    after = figures(book)
    return after.shortfall if book.cash_percent else 0, after.required_margin


def after_closing(book: Book, code: str, lots: int, charge: int) -> Book:
    """The book with so many lots closed at the mark, each for `charge`.

    If the holding has its `open_lots`, the P&L of the oldest moves to the balance. If not, it stays
    unrealised, which gives the same equity.
    """
    holding, pnl = book.holdings[code], dict(book.unposted_pnl)
    signed, price = lots if holding.lots > 0 else -lots, holding.mark or Decimal(0)
    smaller = replace(holding, lots=holding.lots - signed, cost=holding.cost - signed * price)
    if holding.open_lots and holding.mark is not None:
        still_open, points = fifo.trade(holding.open_lots, -signed, price)
        smaller = replace(smaller, cost=smaller.cost + points, open_lots=still_open)
        pnl[holding.currency] = pnl.get(holding.currency, 0) + points * holding.point_value
    fees = book.unposted_fees + lots * charge
    return replace(book, holdings={**book.holdings, code: smaller}, unposted_pnl=pnl, unposted_fees=fees)
