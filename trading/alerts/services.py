"""Price alerts: each sends one notice when its price is reached."""

from contextlib import suppress
from decimal import Decimal

from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.refusals import Reason, Unavailable
from accounts.customers.locking import locked
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.alerts.listing import require_listed, successor
from trading.alerts.models import Alert
from trading.markets import prices
from trading.markets.contracts import Contract
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders.entry import price_demand
from trading.orders.reasons import OFF_TICK

Direction, Status = Alert.Direction, Alert.Status
MOST_WAITING = MOST_ENDED = 50
FIRED_PER_SWEEP = 500
"""A limit, so that many alerts cannot keep a worker from margin calls. The next sweep fires the rest."""

TOO_MANY_ALERTS = Reason(
    "too_many_alerts", _("An account may have {limit} alerts waiting. Delete one first.")
)
ALREADY_REACHED = Reason(
    "already_reached", _("{contract} is at {last:number}, so this alert would go off at once.")
)


def set_alert(*, account_id: int, contract: str, direction: str, price: Decimal) -> Alert:
    """If the same alert is already waiting, it is returned, so a retry does no harm."""
    found = require_listed(contract)
    if not found.product.on_tick(price):
        raise OFF_TICK(price=price, tick_size=found.product.tick_size)
    price_demand.note(price_demand.ASKED, [found.code])
    with locked(account_id) as account:
        own = Alert.objects.filter(account=account)
        waiting = own.filter(status=Status.WAITING)
        if same := waiting.filter(contract=found.code, direction=direction, price=price).first():
            return same
        if waiting.count() >= MOST_WAITING:
            raise TOO_MANY_ALERTS(limit=MOST_WAITING)
        last = _live_price(found, prices.latest([found.code]).get(found.code))
        if last is not None and (last >= price if direction == Direction.ABOVE else last <= price):
            raise ALREADY_REACHED(contract=found.code, last=last)
        own.filter(id__in=own.exclude(status=Status.WAITING).order_by("-id")[MOST_ENDED:]).delete()
        return own.create(
            account=account, contract=found.code, direction=direction, price=price, time=clock.now()
        )


def delete_alert(*, account_id: int, alert_id: int) -> None:
    with locked(account_id) as account:
        Alert.objects.get(account=account, id=alert_id).delete()


def sweep() -> None:
    waiting = Alert.objects.filter(status=Status.WAITING)
    followed = {code: successor(code) for code in waiting.values_list("contract", flat=True).distinct()}
    waiting.filter(contract__in=[code for code, now in followed.items() if not now]).update(
        status=Status.EXPIRED
    )
    quotes, left = prices.latest(each.code for each in followed.values() if each), FIRED_PER_SWEEP
    for code, contract in followed.items():
        if contract and (last := _live_price(contract, quotes.get(contract.code))) is not None:
            reached = Q(direction=Direction.ABOVE, price__lte=last) | Q(
                direction=Direction.BELOW, price__gte=last
            )
            for alert in waiting.filter(reached, contract=code).order_by("id")[:left]:
                left -= 1
                with suppress(Unavailable):  # A busy account waits for the next sweep.
                    _fire(alert, contract, last)


def _live_price(contract: Contract, quote: Quote | None) -> Decimal | None:
    is_live = prices.is_fresh(quote) and rulebook().is_open(contract.product, clock.now())
    return quote.mark if quote and is_live else None


def _fire(alert: Alert, contract: Contract, last: Decimal) -> None:
    with locked(alert.account_id) as account:
        unfired = Alert.objects.filter(id=alert.id, status=Status.WAITING)
        if unfired.update(status=Status.FIRED, fired_at=clock.now(), fired_price=last):
            kind = kinds.PRICE_ROSE if alert.direction == Direction.ABOVE else kinds.PRICE_FELL
            notify(account, kind, contract=contract.code, last=last, price=alert.price)
