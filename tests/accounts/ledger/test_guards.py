"""What PostgreSQL itself refuses, whatever the code above it does."""

import pytest
from django.db import DatabaseError, IntegrityError, connection, transaction
from django.utils import timezone

from accounts.ledger.models import Entry, Posting


@pytest.mark.parametrize("amounts", [[], [5], [5, -4]])
def test_an_unbalanced_entry_cannot_commit(committed, amounts):
    @transaction.atomic
    def write():
        entry = Entry.objects.create(kind="fees", source="x", time=timezone.now(), book_date="2025-05-20")
        for amount in amounts:
            Posting.objects.create(entry=entry, book="bank", amount=amount)

    with pytest.raises(IntegrityError, match="does not balance"):
        write()


def test_an_old_entry_cannot_be_unbalanced(committed):
    committed.customer()
    with pytest.raises(IntegrityError, match="does not balance"):
        Posting.objects.create(entry=Entry.objects.get(), book="bank", amount=1)


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE ledger_posting SET amount = amount * 2",
        "UPDATE ledger_entry SET source = 'other'",
        "DELETE FROM ledger_posting",
        "DELETE FROM ledger_entry",
        "TRUNCATE ledger_entry CASCADE",
        "UPDATE funding_deposit SET amount = 1",
        "UPDATE orders_fill SET price = 1",
        "DELETE FROM orders_fill",
    ],
)
def test_history_cannot_be_rewritten(committed, statement):
    committed.trade(committed.customer(), 1)
    with pytest.raises(DatabaseError, match="Cannot"), connection.cursor() as cursor:
        cursor.execute(statement)
