"""Money that left the bank: recording each debit once, and what staff decide on those that pay nothing."""

from collections.abc import Sequence

from accounts.core import clock
from accounts.funding import reasons
from accounts.funding.bank.payouts import DebitVerdict
from accounts.funding.bank_lock import bank_lock
from accounts.funding.models import BankDebit, BankStatement, Payout, Withdrawal
from accounts.users.models import User

Status = BankDebit.Status


def record_debits(verdicts: Sequence[DebitVerdict], statement: BankStatement) -> None:
    """Call it inside `bank_lock`."""
    new = [verdict for verdict in verdicts if not verdict.is_known]
    for verdict in new:
        verdict.debit.statement = statement
    BankDebit.objects.bulk_create([verdict.debit for verdict in new], batch_size=1000)
    payouts = [Payout(debit=verdict.debit, withdrawal=each) for verdict in new for each in verdict.pays]
    Payout.objects.bulk_create(payouts, batch_size=1000)


def pair_debit(*, debit_id: int, withdrawal_id: int, by: User) -> BankDebit:
    """For a payment whose memo did not say which withdrawal it pays."""
    with bank_lock():
        debit = open_debit(debit_id)
        unpaid = Withdrawal.objects.filter(status__in=Withdrawal.APPROVED, payout=None)
        if not unpaid.filter(id=withdrawal_id, amount=debit.amount).exists():
            raise reasons.NOT_PAYABLE(withdrawal=withdrawal_id, amount=debit.amount)
        Payout.objects.create(debit=debit, withdrawal_id=withdrawal_id)
        decide(debit, Status.PAIRED, by=by)
    return debit


def set_debit_aside(*, debit_id: int, reason: str, by: User) -> BankDebit:
    """For one that the books hold another way, such as a transfer to MXV."""
    with bank_lock():
        debit = open_debit(debit_id)
        decide(debit, Status.SET_ASIDE, by=by, reason=reason)
    return debit


def open_debit(debit_id: int) -> BankDebit:
    debit = BankDebit.objects.get(id=debit_id)
    if not debit.is_open:
        raise reasons.LINE_DECIDED()
    return debit


def decide(debit: BankDebit, status: Status, *, by: User, reason: str = "") -> None:
    debit.status, debit.reason, debit.decided_at, debit.decided_by = status, reason, clock.now(), by
    debit.save()
