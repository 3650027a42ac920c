from datetime import date

from django.db.models import Q, QuerySet, Sum

from accounts.ledger.models import Entry, Posting
from trading.orders.models import Fill
from trading.settlement.models import DayClose, Statement


def from_ledger(*, account_id: int, day: date) -> Statement:
    """An unsaved statement with the day's cash filled in."""

    def total(condition: Q) -> Sum:
        return Sum("amount", filter=condition, default=0)

    sums = Posting.objects.filter(account=account_id).aggregate(
        opening=total(Q(entry__book_date__lt=day)),
        closing=total(Q(entry__book_date__lte=day)),
        **{kind: total(Q(entry__book_date=day, entry__kind=kind)) for kind in Entry.Kind.values},
    )
    return Statement(
        account_id=account_id,
        trade_date=day,
        opening_balance=sums["opening"],
        deposits=sums[Entry.Kind.DEPOSIT],
        withdrawals=-sums[Entry.Kind.WITHDRAWAL],
        fees=-sums[Entry.Kind.FEES],
        realized_pnl=sums[Entry.Kind.REALIZED_PNL],
        closing_balance=sums["closing"],
    )


def statement(*, account_id: int, day: date) -> Statement | None:
    """None until the day has closed."""
    if not DayClose.objects.filter(trade_date=day).exclude(finished_at=None).exists():
        return None
    stored = Statement.objects.filter(account=account_id, trade_date=day).first()
    return stored or from_ledger(account_id=account_id, day=day)


def trades(of: Statement) -> QuerySet[Fill]:
    return Fill.objects.filter(account=of.account_id, posted_on=of.trade_date).order_by("id")
