"""Moving in a broker's existing customers, with their cash and open positions: all of them, or none."""

from datetime import date, timedelta

from django.contrib.auth.hashers import make_password
from django.db import connection, transaction
from django.db.models.functions import Coalesce, Length
from django.utils import timezone

from accounts.controls.models import Proposal
from accounts.core import clock, progress
from accounts.core.days import book_date
from accounts.core.db.snapshot import snapshot
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.customers.reasons import ACCOUNT_CLOSED
from accounts.customers.services import open_account
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from accounts.onboarding.models import Arrival, Move
from accounts.users.models import User
from trading.orders.execution import fills
from trading.orders.models import Order
from trading.settlement.customer_import import planning
from trading.settlement.customer_import.lines import Mover
from trading.settlement.customer_import.planning import Plan
from trading.settlement.customer_import.reasons import FAULTY_FILES, MOVE_UNDER_WAY

SMALL_FILES_BYTES = 24 * 1024
_DRAFTS_LAST = timedelta(days=1)


def upload(*, customers: bytes, positions: bytes | None, by: User) -> Move:
    """Keep the files as a draft, for staff to look over."""
    waiting = Proposal.objects.filter(kind=Proposal.Kind.CUSTOMER_IMPORT, status=Proposal.Status.WAITING)
    old = Move.objects.filter(moved_at=None, uploaded_at__lt=timezone.now() - _DRAFTS_LAST)
    old.exclude(id__in=[int(each) for each in waiting.values_list("subject", flat=True)]).delete()
    return Move.objects.create(
        customers=customers, positions=positions, uploaded_at=timezone.now(), uploaded_by=by
    )


def is_large(*, move_id: int) -> bool:
    """Whether reading and checking its files is too much for a request."""
    sized = Move.objects.alias(size=Length("customers") + Coalesce(Length("positions"), 0))
    return sized.filter(id=move_id, size__gt=SMALL_FILES_BYTES).exists()


def preview(*, move_id: int, decimal_mark: str = "") -> Plan:
    with snapshot():
        return _plan(Move.objects.get(id=move_id), decimal_mark)


@transaction.atomic
def move_in(*, move_id: int, by: User, decimal_mark: str = "") -> Plan:
    """A customer who is already here with the same figures is skipped, so repeating it does nothing more."""
    _lock_or_refuse()
    move = Move.objects.get(id=move_id)
    plan = _plan(move, decimal_mark)
    if plan.faults:
        raise FAULTY_FILES(count=len(plan.faults))
    # Those who keep a number go first, so that no new number can be one of theirs.
    for mover in progress.counted(sorted(plan.new, key=lambda each: not each.application.number)):
        _arrive(move, mover, by)
    for arrival, mover in progress.counted(plan.late):
        with locked(arrival.account_id) as account:
            _book_positions(account, mover, by)
            Arrival.objects.filter(id=arrival.id).update(positions=mover.positions)
    Move.objects.filter(id=move_id, moved_at=None).update(moved_at=clock.now())
    return plan


def _plan(move: Move, decimal_mark: str) -> Plan:
    positions = None if move.positions is None else bytes(move.positions)
    return planning.make(bytes(move.customers), positions, decimal_mark)


def _lock_or_refuse() -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(hashtext('moving in'))")
        if not cursor.fetchone()[0]:
            raise MOVE_UNDER_WAY()


def _arrive(move: Move, mover: Mover, by: User) -> None:
    """No password matches the login until its owner has reset it."""
    opened = open_account(application=mover.application, by=by, password_hash=make_password(None))
    with locked(opened.account.id) as account:
        Arrival.objects.create(account=account, move=move, cash=mover.cash, positions=mover.positions)
        if mover.cash:
            credits = {Book.CUSTOMER: mover.cash, Book.BANK: -mover.cash}
            post(account, kind=Entry.Kind.MOVED_IN, source=account.number, credits=credits)
        _book_positions(account, mover, by)


def _book_positions(account: Account, mover: Mover, by: User) -> None:
    if account.status == Account.Status.CLOSED:
        raise ACCOUNT_CLOSED()
    for each in sorted(mover.holdings, key=lambda holding: holding.opened or date.max):
        fills.book_off_screen(
            account,
            each.contract,
            lots=each.lots,
            price=each.price,
            origin=Order.Origin.MOVED_IN,
            by=by,
            on=book_date(clock.now()),
        )
