from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.funding import reasons
from accounts.funding.bank.lines import assign_line
from accounts.funding.bank.matching import lines_near, told
from accounts.funding.bank.transfers import NEAR, Likeness, Transfer, across_sources, normal_reference
from accounts.funding.bank_lock import bank_lock
from accounts.funding.crediting import credit
from accounts.funding.models import BankLine, Deposit
from accounts.users.models import User


def confirm_deposit(
    *, account_id: int, amount: int, bank_reference: str, by: User, separate: bool = False
) -> Deposit:
    """Credit a transfer at once, at any hour and to a frozen account too: it may meet a margin call.

    The bank's reference identifies the transfer, so confirming the same one again does nothing more. One
    that resembles a transfer that the bank has reported is refused, unless it is said to be `separate`.
    """
    reference = normal_reference(bank_reference)
    transfer = Transfer(clock.now().astimezone(VIETNAM).date(), amount, reference=reference, is_by_hand=True)
    with bank_lock():
        if first := Deposit.objects.filter(bank_reference=reference).first():
            return _again(first, account_id, amount)
        lines = list(lines_near([transfer]).filter(amount=amount))
        for line in lines:
            if across_sources(transfer, told(line)) is Likeness.PROVEN:
                return _through(line.twin or line, account_id, by, separate)
        for line in lines:
            owner = line.deposit.owner if line.deposit else line.account
            if owner and owner.id == account_id and abs(line.date - transfer.date) <= NEAR and not separate:
                raise reasons.POSSIBLE_DUPLICATE(account=owner, amount=amount, bank_reference=line)
        return credit(account_id=account_id, amount=amount, bank_reference=reference, by=by)


def _through(line: BankLine, account_id: int, by: User, separate: bool) -> Deposit:
    if line.deposit:
        return _again(line.deposit, account_id, line.amount)
    return assign_line(line_id=line.id, account_id=account_id, by=by, separate=separate)


def _again(first: Deposit, account_id: int, amount: int) -> Deposit:
    if (first.owner.id, first.amount) != (account_id, amount):
        raise reasons.DUPLICATE_DEPOSIT(
            bank_reference=first.bank_reference, amount=first.amount, account=first.owner
        )
    return first
