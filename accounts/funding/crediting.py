"""The only writer of deposits. Call it inside `bank_lock`."""

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.customers.reasons import ACCOUNT_CLOSED
from accounts.funding.models import BankLine, Deposit
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User


def credit(*, account_id: int, amount: int, bank_reference: str, by: User | None) -> Deposit:
    with locked(account_id) as account:
        if account.status == account.Status.CLOSED:
            raise ACCOUNT_CLOSED()
        deposit = Deposit.objects.create(
            account=account, amount=amount, bank_reference=bank_reference, time=clock.now(), confirmed_by=by
        )
        credits = {Book.CUSTOMER: amount, Book.BANK: -amount}
        post(account, kind=Entry.Kind.DEPOSIT, source=str(deposit.id), credits=credits)
        notify(account, kinds.DEPOSIT, amount=amount)
    return deposit


def credit_line(line: BankLine, *, account_id: int, by: User | None) -> Deposit:
    reference = line.reference
    if not reference or Deposit.objects.filter(bank_reference=reference).exists():
        # Banks use short references again. The space keeps this apart from any that staff can enter.
        reference = f"{reference[:40] or 'LINE'} #{line.id}"
    line.deposit = deposit = credit(
        account_id=account_id, amount=line.amount, bank_reference=reference, by=by
    )
    line.account_id, line.status = account_id, BankLine.Status.CREDITED
    line.decided_at, line.decided_by = deposit.time, by
    line.save()
    return deposit
