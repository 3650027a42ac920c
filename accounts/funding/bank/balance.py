"""The bank book beside the balance on the newest statement."""

from dataclasses import dataclass
from typing import Any

from django.db.models import Q, QuerySet, Sum

from accounts.core.db.snapshot import snapshot
from accounts.funding.bank.payouts import awaiting_debit
from accounts.funding.models import BankDebit, BankLine, BankStatement, Deposit, Payout
from accounts.ledger.models import Book, Posting


@dataclass(frozen=True)
class Comparison:
    """Each amount between `book` and `stated` is signed: it is what to add to the book."""

    statement: BankStatement
    book: int
    later_deposits: int
    """Credited, but too recent for the statement."""
    unpaid_withdrawals: int
    """Approved, but not debited by the statement's last day."""
    waiting_credits: int
    waiting_debits: int
    stated: int

    @property
    def expected(self) -> int:
        timing = self.later_deposits + self.unpaid_withdrawals
        return self.book + timing + self.waiting_credits + self.waiting_debits

    @property
    def difference(self) -> int:
        """What the bank holds over what the books explain."""
        return self.stated - self.expected


def compare_with_bank() -> Comparison | None:
    """None until a statement with a balance has been imported."""
    with snapshot():
        statements = BankStatement.objects.exclude(closing_balance=None).defer("content", "report")
        statement = statements.order_by("last_day", "id").last()
        if statement is None or statement.closing_balance is None or statement.last_day is None:
            return None
        day = statement.last_day
        webhook_only = Q(line__source=BankLine.Source.WEBHOOK, line__echo=None, line__date__gte=day)
        later = Q(line=None, time__date__gte=day) | webhook_only | Q(line__date__gt=day)
        lines = BankLine.objects.filter(status=BankLine.Status.WAITING, date__lte=day)
        paid_later = Payout.objects.filter(debit__date__gt=day)
        return Comparison(
            statement,
            book=-_total(Posting.objects.filter(book=Book.BANK)),
            later_deposits=-_total(Deposit.objects.filter(later)),
            unpaid_withdrawals=_total(awaiting_debit()) + _total(paid_later, "withdrawal__amount"),
            waiting_credits=_total(lines.exclude(source=BankLine.Source.WEBHOOK, echo=None, date=day)),
            waiting_debits=-_total(BankDebit.objects.filter(status=BankDebit.Status.WAITING, date__lte=day)),
            stated=statement.closing_balance,
        )


def _total(rows: QuerySet[Any], amount: str = "amount") -> int:
    return int(rows.aggregate(total=Sum(amount, default=0))["total"])
