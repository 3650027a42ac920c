"""The only writer of the ledger."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import NamedTuple

from accounts.core import clock, days
from accounts.core.db import bulk
from accounts.customers.locking import announce
from accounts.customers.models import Account
from accounts.ledger.models import Book, Entry, Posting


class Movement(NamedTuple):
    """Debits are negative credits, and together they are zero."""

    account: Account | None
    kind: Entry.Kind
    source: str
    credits: Mapping[Book, int]


def post(
    account: Account, *, kind: Entry.Kind, source: str, credits: Mapping[Book, int], on: date | None = None
) -> Entry:
    """Write one entry for a locked account."""
    return post_all([Movement(account, kind, source, credits)], on=on)[0]


def post_own(*, source: str, credits: Mapping[Book, int]) -> Entry:
    """An entry among the member's own books. It touches no account, and so takes no lock."""
    return post_all([Movement(None, Entry.Kind.TRANSFER, source, credits)])[0]


def post_all(movements: Sequence[Movement], *, on: date | None = None) -> list[Entry]:
    for account, _, _, credits in movements:
        if account:
            announce(account, "account")
            account.cash += credits.get(Book.CUSTOMER, 0)
    now = clock.now()
    day = on or days.book_date(now)
    entries = [
        bulk.new(Entry, kind=each.kind, source=each.source, time=now, book_date=day) for each in movements
    ]
    bulk.insert(entries)
    bulk.insert(
        [
            bulk.new(
                Posting,
                entry_id=entry.id,
                book=book,
                amount=amount,
                account_id=account.id if account and book is Book.CUSTOMER else None,
            )
            for entry, (account, _, _, credits) in zip(entries, movements, strict=True)
            for book, amount in credits.items()
            if amount
        ]
    )
    return entries
