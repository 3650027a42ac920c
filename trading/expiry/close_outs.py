"""What falls due as a contract nears its end: reminders, closing orders only, and the close-out."""

from datetime import timedelta
from itertools import product

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.db.models.functions import Abs

from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, states
from trading.orders.models import Order
from trading.orders.terms import Side
from trading.positions.models import Position
from trading.positions.selectors import held_contracts
from trading.risk import forced_closes
from trading.risk.models import ForcedClose, Reminder

REMINDER_DAYS = (1, 7)
_AWAITED = {"cash": kinds.AWAITS_FINAL_PRICE, "trade": kinds.AWAITS_CLOSING_TRADE}


def sweep() -> None:
    """Deadlines live in the rulebook and in rows, so a sweep that is late or repeated does no harm."""
    rules, now = rulebook(), clock.now()
    opening = Order.objects.filter(status__in=states.OPEN, closing=False, pending_change="")
    for code, side in opening.values_list("contract", "side").distinct():
        if rules.is_expiring(rules.contract(code), now, long=side == Side.BUY):
            _cancel(opening.filter(contract=code, side=side), code, side)
    undelivered = Position.objects.annotate(long=Q(lots__gt=0)).filter(delivery_lots__lt=Abs(F("lots")))
    for code, long in product(held_contracts(), (True, False)):
        contract = rules.contract(code)
        close_out = rules.deadlines(contract, now, long=long).close_out
        holders = undelivered.filter(contract=code, long=long)
        if close_out <= now:
            _close_out(holders, code)
        elif days := next((n for n in REMINDER_DAYS if close_out - timedelta(days=n) <= now), 0):
            subject = f"expiry {code} {close_out:%Y-%m-%d} {days}"
            _tell_once(holders, subject, kinds.EXPIRY_AHEAD, contract=code, close_out=close_out)
        if contract.last_trading < book_date(now) and (
            awaited := _AWAITED.get(contract.product.expiry.settlement)
        ):
            _tell_once(holders, f"expired {code}", awaited, contract=code)


def _cancel(orders: QuerySet[Order], code: str, side: str) -> None:
    for account_id in set(orders.values_list("account", flat=True)):
        with locked(account_id) as account:
            opening = [o for o in lifecycle.opening_orders(account) if (o.contract, o.side) == (code, side)]
            if lifecycle.cancel(account, opening, None, Cause.CONTRACT_EXPIRY):
                notify(account, kinds.CANCELLED_FOR_EXPIRY, contract=code)


def _close_out(holders: QuerySet[Position], code: str) -> None:
    ground = ForcedClose.Ground.EXPIRY
    begun = ForcedClose.objects.filter(
        account=OuterRef("account"), ground=ground, contract=code, status__in=ForcedClose.ACTIVE
    )
    for account_id in holders.filter(~Exists(begun)).values_list("account", flat=True):
        with locked(account_id) as account:
            forced_closes.begin(account, ground, contract=code)


def _tell_once(holders: QuerySet[Position], subject: str, kind: kinds.Kind, **values: object) -> None:
    told = Reminder.objects.filter(account=OuterRef("account"), subject=subject)
    for account_id in holders.filter(~Exists(told)).values_list("account", flat=True):
        with locked(account_id) as account:
            if Reminder.objects.get_or_create(account=account, subject=subject)[1]:
                notify(account, kind, **values)
