"""The only writer of the ledger."""

from collections.abc import Mapping
from datetime import date

from accounts.core import clock, days
from accounts.customers.locking import announce
from accounts.customers.models import Account
from accounts.ledger.models import Book, Entry, Posting


def post(
    account: Account, *, kind: Entry.Kind, source: str, credits: Mapping[Book, int], on: date | None = None
) -> Entry:
    """Write one entry for a locked account. Debits are negative credits, and together they are zero."""
    announce(account, "account")
    account.cash += credits.get(Book.CUSTOMER, 0)
    return _write(account, kind, source, credits, on)


def post_own(*, source: str, credits: Mapping[Book, int]) -> Entry:
    """An entry among the member's own books. It touches no account, and so takes no lock."""
    return _write(None, Entry.Kind.TRANSFER, source, credits, None)


def _write(
    account: Account | None, kind: Entry.Kind, source: str, credits: Mapping[Book, int], on: date | None
) -> Entry:
    now = clock.now()
    entry = Entry.objects.create(kind=kind, source=source, time=now, book_date=on or days.book_date(now))
    Posting.objects.bulk_create(
        Posting(entry=entry, book=book, amount=amount, account=account if book is Book.CUSTOMER else None)
        for book, amount in credits.items()
        if amount
    )
    return entry
