"""The risk ladder: all that follows from an account's margin ratio."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db import bulk
from accounts.core.db.prepared import Combined, Parameter, among, prepared
from accounts.customers.locking import append, locked, locked_if_free
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders import lifecycle
from trading.orders.valuation import portfolio
from trading.orders.valuation.mark_to_market import Valuation
from trading.positions.margin import Figures, Level
from trading.risk import calls, day_closes, forced_close_steps, forced_closes, selectors
from trading.risk.models import Deficit, ForcedClose, MarginCall, Reminder

_troubles = Combined(selectors.being_closed, selectors.owing)


class Assessed(NamedTuple):
    """An account's state after `assess`."""

    valuation: Valuation
    call: MarginCall | None
    is_warned: bool
    owes: bool
    is_being_closed: bool


def assess(*, account_id: int) -> Assessed:
    """Take the account's next step on the ladder, by its exact figures. Repeating it changes nothing."""
    with locked(account_id) as account:
        return _assess([account])[0]


def assess_together(*, account_ids: Sequence[int]) -> list[Assessed]:
    """`assess` for many accounts in one transaction, in this order. Accounts that are locked are skipped."""
    with locked_if_free(account_ids) as accounts:
        return _assess([accounts[id_] for id_ in account_ids if id_ in accounts])


def _assess(accounts: list[Account]) -> list[Assessed]:
    rules, now, held = rulebook(), clock.now(), portfolio.load_many(accounts)
    ids, quotes = list(held), prices.latest(code for each in held.values() for code in each.positions)
    valuations = [Valuation(each, rules, quotes, now) for each in held.values()]
    warned = _warn(valuations, book_date(now))
    called = {call.account_id: call for call in selectors.open_calls(ids)}
    had_time = {id_ for id_, call in called.items() if call.closes_from and call.closes_from > now}
    short = [each for each in valuations if each.figures.margin_level is not Level.OK]
    called |= calls.make(
        [(each.account, each.figures) for each in short],
        forced_from=day_closes.forced_from([held[each.account.id] for each in short]),
    )
    closing, owing = map(set, _troubles(ids))
    assessed = []
    for valuation in valuations:
        account, figures = valuation.account, valuation.figures
        level, call, owes = figures.margin_level, called.get(account.id), account.id in owing
        is_in_deficit = figures.shortfall and not held[account.id].positions
        if (level in Level.CALL.below() or is_in_deficit) and held[account.id].working:
            lifecycle.cancel(account, lifecycle.opening_orders(account), None, Cause.MARGIN)
        if call and level is Level.LIQUIDATE and _time_is_up(call, figures):
            if account.id in had_time and account.id not in closing:
                notify(account, kinds.NO_EQUITY, equity=figures.equity, closes=now)
            forced_closes.begin(account, ForcedClose.Ground.MARGIN, call=call)
            closing.add(account.id)
        is_being_closed = account.id in closing and forced_close_steps.advance(valuation)
        if call and level is Level.OK:
            calls.end(account, call, figures)
        if not held[account.id].positions and owes != bool(figures.shortfall):
            _track_deficit(account, figures.shortfall)
            owes = not owes
        still_open = call if call and call.status == MarginCall.Status.OPEN else None
        assessed.append(Assessed(valuation, still_open, account.id in warned, owes, is_being_closed))
    return assessed


def _warn(valuations: list[Valuation], today: date) -> set[int]:
    """Warn of a low ratio once a day, but not on a day that has had a call.

    Returns the ids of the accounts that need no further warning today.
    """
    subject, percent = f"warning {today}", rulebook().policy(today).warning_percent
    warned = set(_reminded([each.account.id for each in valuations], subject))
    for account, figures in ((each.account, each.figures) for each in valuations):
        if (
            account.id not in warned
            and figures.required_margin
            and figures.equity < figures.equity_at(percent)
        ):
            warned.add(account.id)
            append(account, bulk.new(Reminder, account=account, subject=subject))
            if figures.margin_level is Level.OK:
                notify(
                    account,
                    kinds.MARGIN_WARNING,
                    ratio=figures.margin_ratio,
                    level=figures.ladder[Level.CALL],
                )
    return warned


@prepared
def _reminded(account_ids: Parameter, subject: Parameter) -> QuerySet[Reminder, int]:
    told = Reminder.objects.filter(among("account", account_ids), subject=subject)
    return told.values_list("account", flat=True)


def _time_is_up(call: MarginCall, figures: Figures) -> bool:
    return figures.equity <= 0 or (call.closes_from is not None and call.closes_from <= clock.now())


def _track_deficit(account: Account, owed: int) -> None:
    if owed:
        Deficit.objects.create(account=account, amount=owed, time=clock.now())
        notify(account, kinds.DEFICIT, amount=owed)
    else:
        Deficit.objects.filter(account=account, paid_at=None).update(paid_at=clock.now())
