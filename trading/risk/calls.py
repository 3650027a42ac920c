"""Making and meeting margin calls (Art. 35.5.3)."""

from datetime import datetime, time

from accounts.core import clock
from accounts.core.days import VIETNAM, book_date
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets.calendars import next_working_day
from trading.orders.valuation import value_now
from trading.positions.margin import Figures, Level
from trading.risk.models import MarginCall

DUE_TIME = time(17)


def assess(*, account_id: int) -> None:
    """Bring the account's margin call into line with its exact figures. Repeating it changes nothing."""
    with locked(account_id) as account:
        figures = value_now(account).figures
        call = MarginCall.objects.filter(account=account, status=MarginCall.Status.OPEN).first()
        if figures.margin_level is not Level.OK:
            _call(account, call, figures)
        elif (
            call and not figures.shortfall
        ):  # Closing everything does not meet a call while a deficit is owed.
            announce(account, "account")
            call.status, call.ended_at = MarginCall.Status.MET, clock.now()
            call.save()


def _call(account: Account, open_call: MarginCall | None, figures: Figures) -> None:
    call = open_call or _todays_call(account)
    # A ratio that flickers around a level reopens one call, and tells only of a level worse than any yet.
    worse = figures.margin_level in Level(call.level).below()
    if open_call and not worse:
        return
    announce(account, "account")
    call.status, call.ended_at, call.amount = MarginCall.Status.OPEN, None, figures.shortfall
    if worse:
        call.level = figures.margin_level
        notify(account, kinds.MARGIN_CALL, ratio=figures.margin_ratio, amount=call.amount, due=call.due)
    call.save()


def _todays_call(account: Account) -> MarginCall:
    now = clock.now()
    today = book_date(now)
    # A weekend belongs to Monday's books, but a call made then is still due on Monday.
    due = datetime.combine(next_working_day(min(today, now.astimezone(VIETNAM).date())), DUE_TIME, VIETNAM)
    earlier = MarginCall.objects.filter(account=account, trade_date=today).first()
    return earlier or MarginCall(account=account, trade_date=today, time=now, due=due, level=Level.OK)
