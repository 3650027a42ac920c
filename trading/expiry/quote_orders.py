"""Closing a position that has left the screen, at a price which staff get from MXV (Art. 25 to 28).

That is any LME 3-month position after the day that opened it, and any other that outlived its last day.
"""

from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.models import Proposal
from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.refusals import Reason
from accounts.customers.locking import announce, locked
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.expiry.holding import held_position
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.orders.execution import fills
from trading.orders.models import Order
from trading.orders.reasons import BEING_CLOSED
from trading.risk.models import QuoteOrder

Status = QuoteOrder.Status
STILL_ON_SCREEN = Reason(
    "still_on_screen", _("{contract} is on the screen, so close it with an ordinary order.")
)
QUOTE_DECIDED = Reason("quote_decided", _("This quote order has been made or declined already."))
QUOTE_CHANGED = Reason("quote_changed", _("This quote order is now for {quantity} lots. Look at it again."))
QUOTE_PRICED = Reason(
    "quote_priced", _("A price has been accepted for this quote order, so it can no longer be changed.")
)


def request(*, account_id: int, contract: str, quantity: int) -> QuoteOrder:
    """A position has one request at a time, so asking again only changes its lots."""
    found = find_contract(contract)
    with locked(account_id) as account:
        held_position(account, found.code, quantity)
        if rulebook().is_listed(found, clock.now()):
            raise STILL_ON_SCREEN(contract=found.code)
        quote_order, _created = QuoteOrder.objects.get_or_create(
            account=account,
            contract=found.code,
            status=Status.REQUESTED,
            defaults={"quantity": quantity, "time": clock.now()},
        )
        if quote_order.forced_close_id:
            raise BEING_CLOSED(contract=found.code)
        if quantity != quote_order.quantity:
            _require_unpriced(quote_order)
        announce(account, "account")
        quote_order.quantity = quantity
        quote_order.save()
    return quote_order


def fill(*, quote_order_id: int, quantity: int, price: Decimal, by: User) -> QuoteOrder:
    """Record the price that was accepted. `quantity` is what staff saw, as the request may have changed."""
    quote_order = QuoteOrder.objects.get(id=quote_order_id)
    with locked(quote_order.account_id) as account:
        _require_open(quote_order)
        if quantity != quote_order.quantity:
            raise QUOTE_CHANGED(quantity=quote_order.quantity)
        lots = -quantity if held_position(account, quote_order.contract, quantity).lots > 0 else quantity
        contract, today = find_contract(quote_order.contract), book_date(clock.now())
        booked = fills.book_off_screen(
            account, contract, lots=lots, price=price, origin=Order.Origin.QUOTE, by=by, on=today
        )
        quote_order.status, quote_order.order = Status.FILLED, booked.order
        quote_order.save()
        if quote_order.forced_close:
            quote_order.forced_close.orders.add(booked.order)
    return quote_order


def decline(*, quote_order_id: int, by: User, reason: str = "") -> QuoteOrder:
    quote_order = QuoteOrder.objects.get(id=quote_order_id)
    with locked(quote_order.account_id) as account:
        _require_open(quote_order)
        if quote_order.forced_close_id:
            raise BEING_CLOSED(contract=quote_order.contract)
        if by.id == account.customer.user_id:
            _require_unpriced(quote_order)
        proposals.drop(kind=Proposal.Kind.QUOTE_ORDER, subject=quote_order.id, by=by)
        announce(account, "account")
        quote_order.status, quote_order.reason = Status.DECLINED, reason
        quote_order.save()
        if by.id != account.customer.user_id:
            notify(account, kinds.QUOTE_DECLINED, contract=quote_order.contract, reason=reason)
    return quote_order


def _require_open(quote_order: QuoteOrder) -> None:
    quote_order.refresh_from_db()
    if quote_order.status != Status.REQUESTED:
        raise QUOTE_DECIDED()


def _require_unpriced(quote_order: QuoteOrder) -> None:
    """While its price waits for a second person, the trade already stands at MXV."""
    if proposals.is_waiting(Proposal.Kind.QUOTE_ORDER, quote_order.id):
        raise QUOTE_PRICED()
