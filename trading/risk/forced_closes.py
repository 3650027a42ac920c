"""Deciding on a forced close (Art. 40). `forced_close_steps` carries it out."""

from datetime import date

from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.refusals import Reason
from accounts.customers import statuses
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.markets.selectors import rulebook
from trading.orders.breaks import open_break
from trading.orders.exits import restricting
from trading.orders.models import Break
from trading.orders.reasons import NO_POSITION
from trading.orders.valuation.mark_to_market import value_now
from trading.positions.margin import Level
from trading.positions.models import Position
from trading.risk import calls
from trading.risk.models import ForcedClose, MarginCall

Ground, Status = ForcedClose.Ground, ForcedClose.Status
BY_STAFF = (Ground.OVERDUE, Ground.DELIVERY_LIMIT, Ground.VIOLATION, Ground.AUTHORITY)
NOT_OVERDUE = Reason("not_overdue", _("The margin call is not due until {due:time}."))
NOTHING_TO_CLOSE = Reason("nothing_to_close", _("The account holds no more than that."))
CLOSE_HAS_ENDED = Reason("close_has_ended", _("This forced close has ended."))


def begin(
    account: Account, ground: str, *, call: MarginCall | None = None, contract: str = ""
) -> ForcedClose:
    """Begin a forced close that the rules require, on a locked account.

    The policy says whether it waits for a risk officer's approval.
    """
    alike = ForcedClose.objects.filter(account=account, ground=ground, contract=contract)
    if active := alike.filter(status__in=ForcedClose.ACTIVE).first():
        return active
    now = clock.now()
    # A ratio that flickers around the level reuses the lapsed record.
    close = alike.filter(call=call, status=Status.LAPSED).first()
    close = close or ForcedClose(account=account, ground=ground, call=call, contract=contract, time=now)
    close.called_off = False
    close.status = Status.RUNNING if rulebook().policy(book_date(now)).closes_by_itself else Status.AWAITING
    return _start(account, close, by=None)


def after_days_short(account: Account, *, days: int) -> None:
    """Begin a forced close of a locked account that closed short for `days`, unless it has recovered."""
    figures = value_now(account).figures
    begun = ForcedClose.objects.filter(account=account, ground=Ground.DAYS, status__in=ForcedClose.ACTIVE)
    if figures.margin_level is not Level.OK and not begun.update(called_off=False):
        begin(account, Ground.DAYS, call=calls.make([(account, figures)])[account.id])
        notify(account, kinds.THIRD_CLOSE, days=days, amount=figures.shortfall)


def not_days_short(account: Account, *, after: date, until: date | None) -> None:
    """For a restatement, on a locked account: the day close of `after` gave no ground for a forced close.

    `until` is the next day close that did, if any. Trades made in between stand at the exchange, so
    each gets a break, for staff to make the customer whole (Art. 32).
    """
    for close in ForcedClose.objects.filter(account=account, ground=Ground.DAYS):
        for sent in close.orders.all():
            if after < book_date(sent.time) <= (until or date.max) and (
                sent.is_open or sent.net_filled_quantity
            ):
                open_break(Break.Kind.RESTATED, f"{account.number} {after} {close}", sent)
        if until is None and close.status in ForcedClose.ACTIVE and not close.called_off:
            announce(account, "account")
            close.called_off, close.next_try_at = True, clock.now()
            close.save()
            notify(account, kinds.THIRD_CLOSE_CALLED_OFF)


def order(
    *, account_id: int, ground: str, contract: str, keep_lots: int, reason: str, by: User
) -> ForcedClose:
    """A forced close ordered by staff.

    For an overdue call it closes only what margin needs, in any contract.
    """
    with locked(account_id) as account:
        call, positions = None, Position.objects.filter(account=account)
        if ground == Ground.OVERDUE:
            call, contract, keep_lots = calls.open_call(account), "", 0
            if call is None:
                raise calls.NO_OPEN_CALL()
            if call.due > clock.now():
                raise NOT_OVERDUE(due=call.due)
        elif contract and not (positions := positions.filter(contract=contract)):
            raise NO_POSITION(contract=contract)
        if not any(abs(position.lots) > keep_lots for position in positions):
            raise NOTHING_TO_CLOSE()
        same = {"account": account, "ground": ground, "contract": contract}
        close = ForcedClose.objects.filter(**same, status=Status.RUNNING).first()
        close = close or ForcedClose(**same, call=call, status=Status.RUNNING, time=clock.now())
        close.keep_lots, close.reason = keep_lots, reason
        why = reason.strip() or str(Ground(ground).label)
        if ground in (Ground.VIOLATION, Ground.AUTHORITY):
            _restrict(account, why, by)
        if not close.pk:
            notify(account, kinds.CLOSE_ORDERED, closes=clock.now(), reason=why)
        return _start(account, close, by)


def _restrict(account: Account, reason: str, by: User) -> None:  # Art. 40.4
    """A frozen account stays so, and is restricted once it is unfrozen."""
    was = account.status
    if was in statuses.CAN_RESTRICT:
        restricting.restrict(account, reason=reason, by=by)
    if was == Account.Status.FROZEN:
        statuses.change(account, statuses.CAN_FREEZE, was, reason=reason, by=by)


def approve(*, close_id: int, by: User) -> ForcedClose:
    close = ForcedClose.objects.get(id=close_id)
    with locked(close.account_id) as account:
        close.refresh_from_db()
        if close.status not in ForcedClose.ACTIVE:
            raise CLOSE_HAS_ENDED()
        if close.status == Status.AWAITING:
            close.status = Status.RUNNING
            _start(account, close, by)
    return close


def _start(account: Account, close: ForcedClose, by: User | None) -> ForcedClose:
    announce(account, "account")
    close.by, close.next_try_at, close.ended_at, close.obstacle = by, clock.now(), None, ""
    close.save()
    return close
