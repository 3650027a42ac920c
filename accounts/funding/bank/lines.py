"""Recording what the bank reports, and deciding on the lines that wait."""

from collections.abc import Sequence

from django.db.models import Q

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.funding import reasons
from accounts.funding.bank.matching import Finding, Verdict, by_hand, lines_near, told
from accounts.funding.bank_lock import bank_lock
from accounts.funding.crediting import credit_line
from accounts.funding.models import BankLine, BankStatement, Deposit
from accounts.users.models import User


def record(
    verdicts: Sequence[Verdict], source: BankLine.Source, statement: BankStatement | None = None
) -> list[BankLine]:
    """The line of each verdict, or the old one if its kind of source has it already. Nothing is credited."""
    lines = [_line(verdict, source, statement) for verdict in verdicts]
    BankLine.objects.bulk_create([line for line in lines if line.pk is None], batch_size=1000)
    return lines


def credit_if_matched(line: BankLine, *, by: User | None) -> None:
    """In a transaction of its own, so that a long statement holds no account for long."""
    if line.account_id and (line.finding, line.status) == (Finding.MATCHED, BankLine.Status.WAITING):
        with bank_lock(), locked(line.account_id) as account:
            waiting = BankLine.objects.filter(id=line.id, status=BankLine.Status.WAITING)
            if account.status == account.Status.CLOSED:  # Since the line was matched.
                waiting.update(finding=Finding.CLOSED_ACCOUNT)
            elif fresh := waiting.first():
                credit_line(fresh, account_id=line.account_id, by=by)


def assign_line(*, line_id: int, account_id: int, by: User, separate: bool = False) -> Deposit:
    """Credit a line to the account that staff have found to be its owner."""
    with bank_lock():
        line = BankLine.objects.get(id=line_id)
        if not line.is_open:
            raise reasons.LINE_DECIDED()
        if not separate and (alike := lookalikes(line, account_id=account_id)):
            first = alike[0]
            raise reasons.POSSIBLE_DUPLICATE(account=first.owner, amount=first.amount, bank_reference=first)
        return credit_line(line, account_id=account_id, by=by)


def set_line_aside(*, line_id: int, reason: str, by: User) -> BankLine:
    """For money that is no customer's deposit: interest, a payment sent back, a duplicate."""
    with bank_lock():
        line = BankLine.objects.get(id=line_id)
        if line.status != BankLine.Status.WAITING:
            raise reasons.LINE_DECIDED()
        line.status, line.reason = BankLine.Status.SET_ASIDE, reason
        line.decided_at, line.decided_by = clock.now(), by
        line.save()
    return line


def lookalikes(line: BankLine, *, account_id: int) -> list[Deposit]:
    """The account's deposits that may be this very transfer, credited by another way."""
    near = [told(line)]
    others = lines_near(near).exclude(id=line.id).exclude(deposit=None)
    if line.finding != Finding.DOUBTFUL:
        others = others.exclude(source=line.source, supplier=line.supplier).filter(echo=None)
    found = Q(id__in=by_hand(near).values("id")) | Q(id__in=others.values("deposit"))
    owned = Q(account=account_id) | Q(moves__account=account_id)
    alike = (owned & Q(amount=line.amount)) | Q(bank_reference__in=[line.reference, line.resembles])
    return list(Deposit.objects.filter(found, alike).distinct().order_by("id"))


def _line(verdict: Verdict, source: BankLine.Source, statement: BankStatement | None) -> BankLine:
    transfer, earlier = verdict.transfer, verdict.earlier
    line = BankLine(
        source=source,
        supplier=transfer.supplier,
        statement=statement,
        date=transfer.date,
        clock=transfer.clock,
        amount=transfer.amount,
        memo=transfer.memo,
        reference=transfer.reference,
        balance=transfer.balance,
        payer=transfer.payer,
        payer_account=transfer.payer_account,
        time=clock.now(),
        finding=verdict.finding,
        account=verdict.account,
    )
    if verdict.finding is Finding.DOUBTFUL:
        line.resembles = str(earlier)
    elif isinstance(earlier, Deposit):
        line.status, line.deposit = BankLine.Status.KNOWN, earlier
    elif earlier and earlier.source != source:
        line.status, line.twin = BankLine.Status.KNOWN, earlier
    elif earlier:
        return earlier
    return line
