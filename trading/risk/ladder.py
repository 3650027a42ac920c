"""The risk ladder: all that follows from an account's margin ratio."""

from datetime import date

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets.selectors import rulebook
from trading.orders import life
from trading.orders.valuation import Valuation, value_now
from trading.positions.margin import Figures, Level
from trading.risk import calls, closer, forced
from trading.risk.models import Deficit, ForcedClose, MarginCall, Reminder


def assess(*, account_id: int) -> None:
    """Take the account's next step on the ladder, by its exact figures. Repeating it changes nothing."""
    with locked(account_id) as account:
        valuation, call = value_now(account), calls.open_call(account)
        figures, level = valuation.figures, valuation.figures.margin_level
        _warn(account, figures)
        if level is not Level.OK:
            call = calls.make(account, call, figures)
        if level in Level.CALL.below():
            life.cancel(account, life.opening_orders(account), by=None)
        if call and level is Level.LIQUIDATE and _time_is_up(call, figures):
            forced.begin(account, ForcedClose.Ground.MARGIN, call=call)
        closer.advance(valuation)
        if call and level is Level.OK:
            calls.end(account, call, figures)
        if not valuation.positions:
            _track_deficit(valuation)


def warning_of(day: date) -> str:
    return f"warning {day}"


def _warn(account: Account, figures: Figures) -> None:
    """Once a day, and never on a day that has had a call."""
    today = book_date(clock.now())
    if figures.required_margin and figures.equity < figures.equity_at(
        rulebook().policy(today).warning_percent
    ):
        _, is_first = Reminder.objects.get_or_create(account=account, subject=warning_of(today))
        if is_first and figures.margin_level is Level.OK:
            notify(
                account, kinds.MARGIN_WARNING, ratio=figures.margin_ratio, level=figures.ladder[Level.CALL]
            )


def _time_is_up(call: MarginCall, figures: Figures) -> bool:
    return figures.equity <= 0 or (call.closes_from is not None and call.closes_from <= clock.now())


def _track_deficit(valuation: Valuation) -> None:
    account, owed = valuation.account, valuation.figures.shortfall
    unpaid = Deficit.objects.filter(account=account, paid_at=None)
    if not owed:
        unpaid.update(paid_at=clock.now())
    elif not unpaid.exists():
        Deficit.objects.create(account=account, amount=owed, time=clock.now())
        notify(account, kinds.DEFICIT, amount=owed)
