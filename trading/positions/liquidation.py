"""How many lots a forced close for margin must close."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from trading.positions.margin import Book, Level, figures


def lots_to_close(book: Book, charges: Mapping[str, int]) -> dict[str, int]:
    """The fewest lots that bring the account back to the call level, those that free most margin first.

    They are taken to close at their marks. `charges` is what closing one lot of each contract costs.
    """
    taken = Counter[str]()
    while figures(book).margin_level is not Level.OK:
        options = {
            code: _one_fewer(book, code, charges[code]) for code, h in sorted(book.holdings.items()) if h.lots
        }
        best = min(options, key=lambda code: figures(options[code]).required_margin)
        taken[best] += 1
        book = options[best]
    return dict(taken)


def _one_fewer(book: Book, code: str, charge: int) -> Book:
    holding = book.holdings[code]
    sign = 1 if holding.lots > 0 else -1
    smaller = replace(holding, lots=holding.lots - sign, cost=holding.cost - sign * (holding.mark or 0))
    return replace(book, holdings={**book.holdings, code: smaller}, unposted_fees=book.unposted_fees + charge)
