"""Making and ending margin calls (Art. 35.5.3)."""

from collections.abc import Collection, Mapping
from datetime import datetime, time, timedelta

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import VIETNAM, book_date
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.refusals import Reason
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets.selectors import rulebook
from trading.orders.valuation.mark_to_market import value_now
from trading.positions.margin import Figures, Level
from trading.risk.models import ForcedClose, MarginCall

DUE_TIME = time(17)
NO_OPEN_CALL = Reason("no_open_call", _("The account has no open margin call."))
NOT_SOONER = Reason("not_sooner", _("Choose a time between now and the present deadline, {due:time}."))
_TOLD = {Level.CALL: kinds.MARGIN_CALL, Level.CANCEL: kinds.ORDERS_AT_RISK, Level.LIQUIDATE: kinds.LAST_CALL}


def open_call(account: Account) -> MarginCall | None:
    return MarginCall.objects.filter(account=account, status=MarginCall.Status.OPEN).first()


def make(
    short: Collection[tuple[Account, Figures]], forced_from: Mapping[int, datetime] | None = None
) -> dict[int, MarginCall]:
    """For locked accounts that are under the call level: open, reopen or escalate each one's call."""
    now = clock.now()
    # A ratio that flickers around a level reopens the same call. Only a new worst level or a new
    # deadline sends a notice.
    found = _open_or_met_on([account.id for account, _ in short], book_date(now)) if short else []
    calls = {
        call.account_id: call
        for call in sorted(found, key=lambda call: call.status == MarginCall.Status.OPEN)
    }
    changed = []
    for account, figures in short:
        call = calls[account.id] = calls.get(account.id) or _new_call(account, now)
        if call.standing != figures.margin_level:
            call.forced_from = (forced_from or {}).get(account.id, call.forced_from)
            _move(account, call, figures, now)
            changed.append(call)
    bulk.update([call for call in changed if call.pk])
    bulk.insert([call for call in changed if not call.pk])
    return calls


def _move(account: Account, call: MarginCall, figures: Figures, now: datetime) -> None:
    announce(account, "account")
    level, was_open = figures.margin_level, call.pk and call.status == MarginCall.Status.OPEN
    is_worse = level in Level(call.level).below()
    if is_worse or not was_open:
        call.status, call.ended_at, call.amount = MarginCall.Status.OPEN, None, figures.shortfall
    has_new_deadline = level is Level.LIQUIDATE and call.closes_from is None
    if level is Level.CALL:
        call.closes_from = None
    elif has_new_deadline:
        call.amount = figures.shortfall
        call.closes_from = now + timedelta(minutes=rulebook().policy(book_date(now)).grace_minutes)
    if is_worse or has_new_deadline:
        call.level = level
        told = {"ratio": figures.margin_ratio, "amount": call.amount, "due": call.due}
        if level is Level.LIQUIDATE:
            told |= {
                "level": figures.ladder[level],
                "closes": call.closes_from if figures.equity > 0 else now,
            }
        elif call.forced_from:
            told |= {
                "forced_from": call.forced_from,
                "days": rulebook().policy(book_date(now)).closes_in_a_row,
            }
        if level is Level.CALL and figures.cash_shortfall == figures.shortfall:
            notify(account, kinds.CASH_CALL, **told, balance=figures.balance, percent=figures.cash_percent)
        else:
            notify(account, _TOLD[level], **told)
    call.standing = level


def end(account: Account, call: MarginCall, figures: Figures) -> None:
    """End the call of a locked account whose margin level is `OK`.

    It stays open while a forced close is active. It then ends as liquidated if one was done, or else as met
    if nothing is owed.
    """
    closes, status = set(_statuses_of_closes(call.id)), MarginCall.Status.OPEN
    if closes.isdisjoint(ForcedClose.ACTIVE):
        if ForcedClose.Status.DONE in closes:
            status = MarginCall.Status.LIQUIDATED
        elif not figures.shortfall:
            status = MarginCall.Status.MET
    if (call.status, call.standing) != (status, Level.OK):
        announce(account, "account")
        call.status, call.standing, call.closes_from = status, Level.OK, None
        call.ended_at = None if status == MarginCall.Status.OPEN else clock.now()
        bulk.update([call])


def bring_forward(*, account_id: int, due: datetime, reason: str) -> MarginCall:
    """Staff bring an open call's deadline forward, to within the session."""
    with locked(account_id) as account:
        if (call := open_call(account)) is None:
            raise NO_OPEN_CALL()
        if due != call.due:
            if not clock.now() < due < call.due:
                raise NOT_SOONER(due=call.due)
            call.due, call.amount = due, value_now(account).figures.shortfall or call.amount
            call.save()
            announce(account, "account")
            notify(account, kinds.CALL_BROUGHT_FORWARD, amount=call.amount, due=due, reason=reason)
    return call


def _new_call(account: Account, now: datetime) -> MarginCall:
    today = book_date(now)
    # A weekend belongs to Monday's books, but a call made then is still due on Monday.
    day = rulebook().next_working_day(min(today, now.astimezone(VIETNAM).date()))
    due = datetime.combine(day, DUE_TIME, VIETNAM)
    return bulk.new(
        MarginCall, account=account, trade_date=today, time=now, due=due, level=Level.OK, amount=0
    )


@prepared
def _open_or_met_on(account_ids: Parameter, day: Parameter) -> QuerySet[MarginCall]:
    wanted = Q(status=MarginCall.Status.OPEN) | Q(status=MarginCall.Status.MET, trade_date=day)
    return MarginCall.objects.filter(wanted, among("account", account_ids))


@prepared
def _statuses_of_closes(call_id: Parameter) -> QuerySet[ForcedClose, str]:
    return ForcedClose.objects.filter(call=call_id).values_list("status", flat=True)
