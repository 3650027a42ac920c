"""Introducers' monthly statements: posting each once, and recording its payment."""

from datetime import date

from django.db import transaction
from django.db.models import F, QuerySet, Sum
from django.db.models.functions import TruncMonth
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason, Unavailable
from accounts.introducers.selectors import share_in
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import Movement, post_all
from accounts.users.models import User
from trading.earning.figures import reckon
from trading.earning.models import Commission, CommissionPayment, DayTotal, Scope

NOTHING_TO_PAY = Reason("no_commission_due", _("This statement has been paid, or has nothing to pay."))
COMMISSIONS_BUSY = Reason(
    "commissions_busy", _("Commission is being posted. Nothing was done; try again."), Unavailable
)


@transaction.atomic
def post_statements(*, before: date) -> None:
    """Post each earlier month in which an introducer's customers traded. Store its days' totals first."""
    _lock()
    issued = set(Commission.objects.values_list("introducer", "month"))
    totals = DayTotal.objects.filter(scope=Scope.INTRODUCER, day__lt=before).exclude(key="")
    months = totals.annotate(month=TruncMonth("day")).values_list("key", "month")
    for key, month, lots, net_fees in months.annotate(
        traded=Sum("lots"), net=Sum(F("fees") - F("fees_owed"))
    ).order_by("month", "key"):
        if (lots or net_fees) and (int(key), month) not in issued:
            statement = reckoned(introducer_id=int(key), month=month, lots=lots, net_fees=net_fees)
            statement.save()
            if statement.amount:
                post_all([posting_of(statement)], on=statement.posted_on)


def reckoned(*, introducer_id: int, month: date, lots: int, net_fees: int) -> Commission:
    """The statement that these fees give, not saved."""
    share = share_in(introducer_id=introducer_id, month=month)
    last = Commission.objects.filter(introducer=introducer_id, month__lt=month).order_by("month").last()
    reckoning = reckon(
        net_fees=net_fees,
        percent=share.percent,
        brought_forward=last.carried_forward if last else 0,
        tax_percent=share.tax_percent,
        tax_threshold=share.tax_threshold,
    )
    return Commission(
        introducer_id=introducer_id,
        month=month,
        lots=lots,
        net_fees=net_fees,
        percent=share.percent,
        posted_on=book_date(clock.now()),
        **reckoning._asdict(),
    )


@transaction.atomic
def record_payment(*, commission_id: int, bank_reference: str, by: User) -> CommissionPayment:
    _lock()
    if (statement := unpaid().filter(id=commission_id).first()) is None:
        raise NOTHING_TO_PAY()
    post_all([payment_of(statement)])
    return CommissionPayment.objects.create(
        commission=statement, bank_reference=bank_reference, time=clock.now(), approved_by=by
    )


def unpaid() -> QuerySet[Commission]:
    return Commission.objects.filter(payment=None, amount__gt=F("tax"))


def posting_of(statement: Commission) -> Movement:
    credits = {
        Book.COMMISSION: -statement.amount,
        Book.INTRODUCERS: statement.payable,
        Book.TAX_WITHHELD: statement.tax,
    }
    return Movement(None, Entry.Kind.COMMISSION, str(statement.id), credits)


def payment_of(statement: Commission) -> Movement:
    """It is paid from the member's own money, never from the bank account that holds customers'."""
    credits = {Book.INTRODUCERS: -statement.payable, Book.CAPITAL: statement.payable}
    return Movement(None, Entry.Kind.COMMISSION_PAID, str(statement.id), credits)


def _lock() -> None:
    lock_for_transaction("commissions", busy=COMMISSIONS_BUSY)
