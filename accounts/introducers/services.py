"""Recording introducers, and which accounts are theirs."""

from collections.abc import Collection
from dataclasses import asdict, dataclass
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason, Unavailable
from accounts.customers.models import Account
from accounts.introducers import selectors
from accounts.introducers.models import Introducer, Introduction, Referral
from accounts.users.models import User

ALREADY_AN_INTRODUCER = Reason(
    "already_an_introducer", _("That login or brokerage member is the introducer {name} already.")
)
TAKES_NO_CUSTOMERS = Reason("takes_no_customers", _("{name} takes no new customers."))
OWN_ACCOUNT_INTRODUCED = Reason(
    "own_account_introduced", _("{account} is the member's own account, and has no introducer.")
)
INTRODUCERS_BUSY = Reason(
    "introducers_busy", _("Somebody else is changing introducers. Nothing was done; try again."), Unavailable
)


@dataclass(frozen=True, kw_only=True)
class Details:
    name: str
    login_id: int | None = None
    tax_code: str = ""
    bank_name: str = ""
    bank_account_number: str = ""
    is_active: bool = True


@dataclass(frozen=True, kw_only=True)
class Terms:
    percent: Decimal
    tax_percent: Decimal
    tax_threshold: int = 0


@transaction.atomic
def add_introducer(*, kind: str, details: Details, terms: Terms, broker_id: int | None = None) -> Introducer:
    """A brokerage member is credited with the accounts it has opened, unless they have an introducer."""
    _lock()
    _refuse_twin(Q(login=details.login_id or 0) | Q(broker=broker_id or 0))
    today = book_date(clock.now())
    introducer = Introducer.objects.create(
        kind=kind, broker_id=broker_id, time=clock.now(), **asdict(details)
    )
    introducer.shares.create(month=today.replace(day=1), **asdict(terms))
    if broker_id:
        taken = Introduction.objects.on(today).values("account")
        opened = Account.objects.filter(opened_by__agent__broker=broker_id).exclude(id__in=taken)
        _begin(list(opened.values_list("id", flat=True)), introducer)
    return introducer


def first_month_of_terms(month: date) -> date:
    """A month that has ended keeps its terms."""
    return clock.not_before_today(month).replace(day=1)


@transaction.atomic
def change_introducer(*, introducer_id: int, details: Details, terms: Terms, month: date) -> None:
    """The details change at once, and the terms for the whole of that month and those after it."""
    _lock()
    _refuse_twin(Q(login=details.login_id or 0) & ~Q(id=introducer_id))
    Introducer.objects.filter(id=introducer_id).update(**asdict(details))
    month = first_month_of_terms(month)
    share = selectors.share_in(introducer_id=introducer_id, month=month)
    if any(getattr(share, name) != value for name, value in asdict(terms).items()):
        share.introducer.shares.create(month=month, **asdict(terms))


@transaction.atomic
def introduce(*, account_ids: Collection[int], introducer_id: int | None) -> None:
    """From today's trade date on. With no introducer, the accounts become nobody's."""
    _lock()
    introducer = Introducer.objects.get(id=introducer_id) if introducer_id else None
    if introducer and not selectors.taking_customers().filter(id=introducer.id).exists():
        raise TAKES_NO_CUSTOMERS(name=introducer.name)
    for account in Account.objects.filter(id__in=account_ids):
        if account.is_proprietary:
            raise OWN_ACCOUNT_INTRODUCED(account=account.number)
    Introduction.objects.filter(account__in=account_ids).end_before(book_date(clock.now()))
    if introducer:
        _begin(account_ids, introducer)


def refer(*, application_id: int, code: str) -> None:
    """A wrong code is passed over, as it must not stop anybody from applying."""
    if introducer := selectors.by_code(code):
        Referral.objects.get_or_create(application_id=application_id, defaults={"introducer": introducer})


def credit_referral(*, application_id: int, account_id: int) -> None:
    """Call it as the application's account is opened."""
    if introducer := Introducer.objects.filter(referrals__application=application_id).first():
        _begin([account_id], introducer)


def credit_broker(*, account_id: int, opened_by: User) -> None:
    """Call it as the account is opened. If a brokerage member opened it, that is its introducer."""
    if introducer := Introducer.objects.filter(broker__agent__user=opened_by, is_active=True).first():
        _begin([account_id], introducer)


def _begin(account_ids: Collection[int], introducer: Introducer) -> None:
    today = book_date(clock.now())
    Introduction.objects.bulk_create(
        (Introduction(account_id=id_, introducer=introducer, first_day=today) for id_ in account_ids),
        batch_size=1000,
    )


def _lock() -> None:
    lock_for_transaction("introducers", busy=INTRODUCERS_BUSY)


def _refuse_twin(same: Q) -> None:
    if twin := Introducer.objects.filter(same).first():
        raise ALREADY_AN_INTRODUCER(name=twin.name)
