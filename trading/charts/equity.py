"""An account's equity at each day's close, as its statements give it."""

from datetime import date
from typing import NamedTuple

from django.db.models import Sum

from accounts.core.db.snapshot import snapshot
from accounts.ledger.models import Posting
from trading.settlement.models import Statement
from trading.settlement.statements import closed_days

MOST_DAYS = 500


class Close(NamedTuple):
    trade_date: date
    balance: int
    equity: int


def history(*, account_id: int) -> list[Close]:
    """Oldest first."""
    with snapshot():
        closes = closed_days(account_id).order_by("-trade_date")
        days = list(closes.values_list("trade_date", flat=True)[:MOST_DAYS])
        postings = Posting.objects.filter(account=account_id).values_list("entry__book_date")
        moves = list(postings.annotate(Sum("amount")).order_by("-entry__book_date"))
        statements = Statement.objects.filter(account=account_id, trade_date__in=days)
        unrealized = dict(statements.values_list("trade_date", "unrealized_pnl"))
    found, balance = [], 0
    for day in reversed(days):
        while moves and moves[-1][0] <= day:
            balance += moves.pop()[1]
        found.append(Close(day, balance, balance + unrealized.get(day, 0)))
    return found
