"""Monthly charges: their prices, who pays them, and posting each month once."""

from collections.abc import Collection
from datetime import date, timedelta
from functools import cache

from django.db import IntegrityError, transaction
from django.db.models import F, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date, next_month
from accounts.core.refusals import Reason
from accounts.customers.locking import locked_all, locked_if_free
from accounts.customers.models import Account
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import Movement, post_all
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.fees import selectors
from trading.fees.models import ChargePrice, MonthlyCharge, PostedCharge, Subscription
from trading.fees.plans import BATCH, NAME_TAKEN

NOT_SUBSCRIBED = Reason("not_subscribed", _("The account {account} does not pay for {charge}."))


def add_charge(*, name: str, amount: int, owed: int) -> MonthlyCharge:
    try:
        with transaction.atomic():
            charge = MonthlyCharge.objects.create(name=name, time=clock.now())
            charge.prices.create(month=book_date(clock.now()).replace(day=1), amount=amount, owed=owed)
    except IntegrityError:
        if MonthlyCharge.objects.filter(name=name).exists():
            raise NAME_TAKEN(name=name) from None
        raise
    return charge


def first_month_of_price(month: date) -> date:
    """This month has been charged already, so a new price starts with the next at the earliest."""
    return max(month.replace(day=1), next_month(book_date(clock.now())))


def set_price(*, charge_id: int, month: date, amount: int, owed: int) -> ChargePrice:
    return ChargePrice.objects.create(
        charge_id=charge_id, month=first_month_of_price(month), amount=amount, owed=owed
    )


def subscribe(*, account_ids: Collection[int], charge_id: int, since: date) -> None:
    """If it starts today, this month is charged at once."""
    since = clock.not_before_today(since)
    with locked_all(account_ids) as accounts:
        Subscription.objects.filter(account__in=account_ids, charge=charge_id).end_before(since)
        Subscription.objects.bulk_create(
            Subscription(account=account, charge_id=charge_id, first_day=since, due_on=since)
            for account in accounts
        )
        _post(accounts)


def unsubscribe(*, account_ids: Collection[int], charge_id: int) -> None:
    """No later month is charged, and this one is not given back."""
    tomorrow = book_date(clock.now()) + timedelta(days=1)
    with locked_all(account_ids) as accounts:
        running = Subscription.objects.filter(
            account__in=account_ids, charge=charge_id, last_day__gte=tomorrow
        )
        paying = set(running.values_list("account", flat=True))
        for account in accounts:
            if account.id not in paying:
                raise NOT_SUBSCRIBED(account=account.number, charge=MonthlyCharge.objects.get(id=charge_id))
        running.end_before(tomorrow)


def post_due_charges() -> None:
    """An account that is busy is left for the next run."""
    ids = sorted(set(_due(book_date(clock.now())).values_list("account", flat=True)))
    for start in range(0, len(ids), BATCH):
        with locked_if_free(ids[start : start + BATCH]) as accounts:
            _post(accounts.values())


def _due(today: date) -> QuerySet[Subscription]:
    due: QuerySet[Subscription] = Subscription.objects.filter(due_on__lte=today)
    return due.filter(due_on__lte=F("last_day"))


def _post(locked: Collection[Account]) -> None:
    """Even from an account that cannot spare it, since MXV charges the member in any case."""
    today, accounts = book_date(clock.now()), {account.id: account for account in locked}
    due = list(_due(today).filter(account__in=accounts).order_by("id"))
    if not due:
        return
    earliest = min(each.due_on for each in due).replace(day=1)
    charged = PostedCharge.objects.filter(account__in=accounts, month__gte=earliest)
    known, price_in, new = (
        set(charged.values_list("account", "charge", "month")),
        cache(selectors.price_in),
        [],
    )
    for each in due:
        account = accounts[each.account_id]
        if account.status == Account.Status.CLOSED:
            each.last_day, each.due_on = today, next_month(today)
        while each.due_on <= min(today, each.last_day):
            month, each.due_on = each.due_on.replace(day=1), next_month(each.due_on)
            if (account.id, each.charge_id, month) not in known:
                known.add((account.id, each.charge_id, month))
                new.append(_month_of(account, price_in(charge_id=each.charge_id, month=month), month, today))
    Subscription.objects.bulk_update(due, ["last_day", "due_on"])
    PostedCharge.objects.bulk_create(new)
    post_all(
        [Movement(each.account, Entry.Kind.CHARGE, str(each.id), _credits(each)) for each in new], on=today
    )
    for one in new:
        told = {"amount": one.amount, "charge": one.charge.name, "month": f"{one.month:%m/%Y}"}
        notify(one.account, kinds.CHARGED, **told)


def _month_of(account: Account, price: ChargePrice, month: date, today: date) -> PostedCharge:
    return PostedCharge(
        account=account,
        charge=price.charge,
        month=month,
        amount=price.amount,
        owed=price.owed,
        posted_on=today,
    )


def _credits(posted: PostedCharge) -> dict[Book, int]:
    return {
        Book.CUSTOMER: -posted.amount,
        Book.FEES_OWED: posted.owed,
        Book.FEES_EARNED: posted.amount - posted.owed,
    }
