"""How many lots must be closed to end a margin call."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from trading.positions.margin import Book, Level, figures


def lots_to_close(book: Book, charges: Mapping[str, int]) -> dict[str, int]:
    """The fewest lots that bring the account out of its call, those that free most margin first.

    They are taken to close at their marks. `charges` is what closing one lot of each contract costs, and a
    contract that it leaves out is not closed.
    """
    taken = Counter[str]()
    while figures(book).margin_level is not Level.OK:
        held = (code for code in sorted(charges) if book.holdings[code].lots)
        if not (options := {code: after_closing(book, code, 1, charges[code]) for code in held}):
            break
        best = min(options, key=lambda code: figures(options[code]).required_margin)
        taken[best] += 1
        book = options[best]
    return dict(taken)


def after_closing(book: Book, code: str, lots: int, charge: int) -> Book:
    """The book with so many lots closed at the mark, each for `charge`.

    Their P&L stays unrealised, but under a cash ratio it moves to the balance, at the average cost.
    """
    holding = book.holdings[code]
    signed = lots if holding.lots > 0 else -lots
    smaller = replace(holding, lots=holding.lots - signed, cost=holding.cost - signed * (holding.mark or 0))
    pnl = dict(book.unposted_pnl)
    if book.cash_percent:
        smaller = replace(smaller, cost=holding.cost * smaller.lots / holding.lots)
        pnl[holding.currency] = pnl.get(holding.currency, 0) + holding.unrealized - smaller.unrealized
    fees = book.unposted_fees + lots * charge
    return replace(book, holdings={**book.holdings, code: smaller}, unposted_pnl=pnl, unposted_fees=fees)
