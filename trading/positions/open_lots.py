"""Adding each position's queue of lots to a book."""

from dataclasses import replace

from trading.positions.margin import Book
from trading.positions.models import Position


def with_open_lots(book: Book, *, account_id: int) -> Book:
    """The book, ready for working out closes. Under a cash ratio, it matters which lots they realise.

    Call it with the account's lock, or inside the snapshot in which the book was read.
    """
    if not book.cash_percent:
        return book
    queued = {
        each.contract: replace(book.holdings[each.contract], open_lots=each.open_lots)
        for each in Position.objects.filter(account=account_id)
    }
    return replace(book, holdings={**book.holdings, **queued})
