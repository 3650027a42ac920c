from dataclasses import replace

from django.db import connection

from trading.positions.margin import Book
from trading.positions.models import Position

# One index look-up for each contract, where DISTINCT would read every position.
_HELD = """
    WITH RECURSIVE held AS (
        SELECT min(contract) AS contract FROM positions_position
        UNION ALL
        SELECT (SELECT min(contract) FROM positions_position WHERE contract > held.contract)
        FROM held WHERE contract IS NOT NULL
    ) SELECT contract FROM held WHERE contract IS NOT NULL
"""


def held_contracts() -> list[str]:
    with connection.cursor() as cursor:
        cursor.execute(_HELD)
        return [contract for (contract,) in cursor.fetchall()]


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
