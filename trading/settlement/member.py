"""The member's own books: its transfers, the trial balance, and whether customers' money is all there."""

from dataclasses import dataclass
from datetime import date

from django.db import IntegrityError, transaction
from django.db.models import Sum

from accounts.core import clock
from accounts.core.db.snapshot import snapshot
from accounts.core.refusals import IDEMPOTENCY_CONFLICT
from accounts.ledger.models import Book, Posting
from accounts.ledger.services import post_own
from accounts.users.models import User
from trading.settlement.models import Transfer

Kind = Transfer.Kind
# fmt: off
DEBIT_AND_CREDIT = {
    Kind.TO_MXV:      (Book.MXV,         Book.BANK),
    Kind.FROM_MXV:    (Book.BANK,        Book.MXV),
    Kind.LOSS:        (Book.CLEARING,    Book.MXV),
    Kind.PROFIT:      (Book.MXV,         Book.CLEARING),
    Kind.FEES:        (Book.FEES_OWED,   Book.MXV),
    Kind.TAXES:       (Book.TAXES_OWED,  Book.BANK),
    Kind.EARNINGS:    (Book.CAPITAL,     Book.BANK),
    Kind.RESERVE_IN:  (Book.RESERVE,     Book.CAPITAL),
    Kind.RESERVE_OUT: (Book.CAPITAL,     Book.RESERVE),
    Kind.WITHHELD:    (Book.TAX_WITHHELD, Book.CAPITAL),
}
# fmt: on


@dataclass(frozen=True)
class Books:
    """At the end of a trade date. Credits are positive."""

    balances: dict[Book, int]
    deficits: int
    """What customers with a negative balance owe. Other customers' money must not cover it."""

    @property
    def owed_to_customers(self) -> int:
        return self.balances[Book.CUSTOMER] + self.deficits

    @property
    def held_for_customers(self) -> int:
        """At the bank and MXV, once what is due to and from MXV and the state has been settled."""
        return -sum(
            self.balances[book]
            for book in (Book.BANK, Book.MXV, Book.CLEARING, Book.FEES_OWED, Book.TAXES_OWED)
        )

    @property
    def surplus(self) -> int:
        return self.held_for_customers - self.owed_to_customers


def books_on(day: date) -> Books:
    postings = Posting.objects.filter(entry__book_date__lte=day)
    with snapshot():
        totals = dict(postings.values_list("book").annotate(Sum("amount")))
        by_account = postings.exclude(account=None).values("account").annotate(total=Sum("amount"))
        deficits = -sum(by_account.filter(total__lt=0).values_list("total", flat=True))
    return Books({book: totals.get(book, 0) for book in Book}, deficits)


def record_transfer(*, kind: str, amount: int, reference: str, by: User) -> Transfer:
    """The reference identifies it, so recording it again does nothing more."""
    debit, credit = DEBIT_AND_CREDIT[Kind(kind)]
    try:
        with transaction.atomic():
            transfer = Transfer.objects.create(
                kind=kind, amount=amount, reference=reference, time=clock.now(), by=by
            )
            post_own(source=str(transfer.id), credits={debit: -amount, credit: amount})
    except IntegrityError:
        transfer = Transfer.objects.get(reference=reference)
        if (transfer.kind, transfer.amount) != (kind, amount):
            raise IDEMPOTENCY_CONFLICT(key=reference) from None
    return transfer
