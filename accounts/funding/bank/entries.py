"""The member's own money in the customers' bank account: interest, charges, and what it pays in."""

from accounts.core import clock
from accounts.funding import reasons
from accounts.funding.bank import debits
from accounts.funding.bank_lock import bank_lock
from accounts.funding.models import BankDebit, BankEntry, BankLine
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import Movement, post_all
from accounts.users.models import User

Kind = BankEntry.Kind

_OTHER_SIDE = {
    Kind.INTEREST: Book.BANK_INCOME,
    Kind.CHARGE: Book.BANK_INCOME,
    Kind.OWN_MONEY: Book.CAPITAL,
    Kind.COVER: Book.CAPITAL,
}


def record_entry(
    *,
    kind: str,
    amount: int,
    reason: str,
    by: User,
    line_id: int | None = None,
    debit_id: int | None = None,
    account_id: int | None = None,
) -> BankEntry:
    """Post it, and take the bank's line or debit for it off the queue. No customer's cash changes."""
    inflow = -amount if kind == Kind.CHARGE else amount
    with bank_lock():
        if line_id:
            _book_line(line_id, inflow, reason, by)
        if debit_id:
            debit = debits.open_debit(debit_id)
            if debit.amount != -inflow:
                raise reasons.WRONG_DIRECTION()
            debits.decide(debit, BankDebit.Status.BOOKED, by=by, reason=reason)
        entry = BankEntry.objects.create(
            kind=kind,
            amount=amount,
            reason=reason,
            line_id=line_id,
            debit_id=debit_id,
            account_id=account_id,
            time=clock.now(),
            approved_by=by,
        )
        credits = {Book.BANK: -inflow, _OTHER_SIDE[Kind(kind)]: inflow}
        post_all([Movement(None, Entry.Kind.BANK_ENTRY, str(entry.id), credits)])
    return entry


def _book_line(line_id: int, inflow: int, reason: str, by: User) -> None:
    line = BankLine.objects.get(id=line_id)
    if not line.is_open:
        raise reasons.LINE_DECIDED()
    if line.amount != inflow:
        raise reasons.WRONG_DIRECTION()
    line.status, line.reason, line.decided_at, line.decided_by = (
        BankLine.Status.BOOKED,
        reason,
        clock.now(),
        by,
    )
    line.save()
