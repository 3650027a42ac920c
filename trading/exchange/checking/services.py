"""What staff decide about a held price."""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.exchange.feed import Feed
from trading.markets import prices
from trading.markets.checks.distances import distances_of
from trading.markets.models import HeldPrice
from trading.markets.selectors import rulebook

NO_LONGER_HELD = Reason("no_longer_held", _("This price of {contract} is no longer held."))
HELD_PRICE_CHANGED = Reason(
    "held_price_changed", _("The feed's price of {contract} is now {price:number}. Look at it again.")
)
CANNOT_BE_ACCEPTED = Reason(
    "cannot_be_accepted",
    _("This settlement price cannot be accepted here. If it is right, enter it, or restate the day."),
)
CANNOT_BE_DISMISSED = Reason(
    "cannot_be_dismissed", _("{contract} stays stale until this price is accepted or the feed is mended.")
)


def accept(*, held_price_id: int, price: Decimal, by: User) -> HeldPrice:
    """Use the held price at once. `price` is the one that staff saw: the feed may since have sent another."""
    row = _still_held(held_price_id)
    if not row.can_be_accepted:
        raise CANNOT_BE_ACCEPTED()
    quote = prices.latest([row.contract]).get(row.contract)
    if not (hold := quote and quote.hold(row.kind)):
        raise NO_LONGER_HELD(contract=row.contract)
    rules = rulebook()
    contract = rules.contract(row.contract)
    distances = distances_of(contract, rules, rules.trade_date(contract.product, clock.now()))
    if not distances.is_near(hold.price, price):
        raise HELD_PRICE_CHANGED(contract=row.contract, price=hold.price)
    _decide(row, HeldPrice.Status.ACCEPTED, hold.price, by)
    feed = Feed()
    feed.reconsider([row.contract])
    feed.keep()
    return row


def dismiss(*, held_price_id: int, by: User) -> HeldPrice:
    """End the alarm. The price stays unused."""
    row = _still_held(held_price_id)
    if not row.can_be_dismissed:
        raise CANNOT_BE_DISMISSED(contract=row.contract)
    _decide(row, HeldPrice.Status.DISMISSED, row.price, by)
    return row


def _still_held(held_price_id: int) -> HeldPrice:
    row = HeldPrice.objects.get(id=held_price_id)
    if row.status != HeldPrice.Status.HELD:
        raise NO_LONGER_HELD(contract=row.contract)
    return row


def _decide(row: HeldPrice, status: str, price: Decimal, by: User) -> None:
    waiting = HeldPrice.objects.filter(id=row.id, status=HeldPrice.Status.HELD)
    if not waiting.update(status=status, price=price, ended_at=clock.now(), decided_by=by):
        raise NO_LONGER_HELD(contract=row.contract)
    row.refresh_from_db()
