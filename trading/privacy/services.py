"""Taking, acknowledging and answering a request. A customer is told of each step; others, by staff."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.models import Proposal
from accounts.core import clock
from accounts.core.days import VIETNAM
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason, Unavailable
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.markets.selectors import rulebook
from trading.privacy.models import DataRequest

Kind, Status = DataRequest.Kind, DataRequest.Status

ACKNOWLEDGE_WORKING_DAYS = 2
CALENDAR_DAYS: dict[str, int] = {Kind.ACCESS: 10, Kind.CORRECTION: 10, Kind.WITHDRAWAL: 15, Kind.ERASURE: 20}

NO_REQUESTER = Reason(
    "no_requester", _("Name an account or an application, but not both; or else say who asked.")
)
RECEIVED_IN_FUTURE = Reason("received_in_future", _("The day of receipt cannot be in the future."))
ALREADY_ASKED = Reason(
    "already_asked", _("Request {request} is of the same kind, and is still being dealt with.")
)
REQUEST_ANSWERED = Reason("request_answered", _("This request has already been answered."))
ERASURE_NEEDS_TWO = Reason(
    "erasure_needs_two", _("An erasure is carried out by proposing it to a second person.")
)
REQUEST_BUSY = Reason(
    "request_busy", _("Somebody else is working on this request. Nothing was done; try again."), Unavailable
)


def today() -> date:
    return clock.now().astimezone(VIETNAM).date()


def receive(
    *,
    kind: str,
    by: User,
    text: str = "",
    account_id: int | None = None,
    application_id: int | None = None,
    contact: str = "",
    received_on: date | None = None,
) -> DataRequest:
    """A person has one open request of each kind. Sending the same again gives it."""
    if (account_id and application_id) or not (account_id or application_id or contact):
        raise NO_REQUESTER()
    day = received_on or today()
    if day > today():
        raise RECEIVED_IN_FUTURE()
    who: dict[str, object] = {"account_id": account_id, "application_id": application_id}
    same = who if account_id or application_id else who | {"contact": contact}
    with holding(account_id):
        if first := DataRequest.objects.filter(kind=kind, closed_at=None, **same).first():
            if first.text != text:
                raise ALREADY_ASKED(request=first.id)
            return first
        acknowledge_by = day
        for _day in range(ACKNOWLEDGE_WORKING_DAYS):
            acknowledge_by = rulebook().next_working_day(acknowledge_by)
        return DataRequest.objects.create(
            **who,
            contact=contact,
            kind=kind,
            text=text,
            received_on=day,
            acknowledge_by=acknowledge_by,
            due=day + timedelta(days=CALENDAR_DAYS[kind]),
            entered_by=by,
        )


def acknowledge(*, request_id: int) -> DataRequest:
    with unanswered(request_id) as (request, account):
        if request.status == Status.RECEIVED:
            request.status, request.acknowledged_at = Status.ACKNOWLEDGED, clock.now()
            request.save()
            if account:
                notify(account, kinds.DATA_REQUEST_ACKNOWLEDGED, request=request.id, due=request.due)
    return request


def answer(*, request_id: int, status: str, answer: str, by: User) -> DataRequest:
    """`status` says whether it was carried out or refused. For data that we hold, see `erasure`."""
    with unanswered(request_id) as (request, account):
        if request.needs_erasing and status == Status.DONE:
            raise ERASURE_NEEDS_TWO()
        proposals.drop(kind=Proposal.Kind.ERASURE, subject=request.id, by=by)
        close(request, account, status=status, answer=answer, by=by)
    return request


def close(request: DataRequest, account: Account | None, *, status: str, answer: str, by: User) -> None:
    """Call it inside `unanswered`."""
    request.status, request.answer, request.closed_at, request.closed_by = status, answer, clock.now(), by
    request.acknowledged_at = request.acknowledged_at or request.closed_at
    request.save()
    if account:
        kind = kinds.DATA_REQUEST_DONE if status == Status.DONE else kinds.DATA_REQUEST_REFUSED
        notify(account, kind, request=request.id, answer=answer)


@contextmanager
def unanswered(request_id: int) -> Iterator[tuple[DataRequest, Account | None]]:
    """Yield the request, freshly read, and its account, locked."""
    request = DataRequest.objects.get(id=request_id)
    with holding(request.account_id) as account:
        request.refresh_from_db()
        if request.closed_at:
            raise REQUEST_ANSWERED()
        yield request, account


@contextmanager
def holding(account_id: int | None) -> Iterator[Account | None]:
    """A customer's requests change under the account's lock, and all others under one lock of their own."""
    with transaction.atomic(), locked(account_id) if account_id else nullcontext() as account:
        if account is None:
            lock_for_transaction("requests about personal data", busy=REQUEST_BUSY)
        yield account
