"""An order's state changes, shared by order entry and the gateway. Each takes a locked account."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from django.db.models import QuerySet
from django.utils import timezone

from accounts.core import clock
from accounts.core.db import bulk
from accounts.core.db.prepared import ID_ORDER, Parameter, among, prepared
from accounts.customers.locking import announce, append
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.causes import Cause
from accounts.notices.services import notify
from accounts.users.models import User
from trading.orders import reasons, states
from trading.orders.exits import endings
from trading.orders.messages import ExchangeStatus, Report, RequestType
from trading.orders.models import Instruction, Order, Step, Trail
from trading.orders.states import Event, Status
from trading.orders.terms import Terms, TimeInForce
from trading.orders.valuation import portfolio

State = Instruction.State

LONGEST_CANCEL_PAUSE_SECONDS = 60


def record(account: Account, order: Order) -> None:
    """Save a new order and, unless it has ended already, queue it for the exchange."""
    order.account = account
    bulk.insert(_save([order]))


def record_all(orders: Sequence[Order]) -> None:
    """The same for orders that each hold their locked account, and stay as they are until it is free."""
    for instruction in _save(orders):
        append(instruction.order.account, instruction)


def _save(orders: Sequence[Order]) -> list[Instruction]:
    for order in orders:
        order.reserved_quantity = order.quantity
    bulk.insert(orders)
    for order in orders:
        announce(order.account, "order", order.id)
        append(order.account, bulk.new(Step, order_id=order.id, status=order.status, time=order.time))
        if order.trail and order.is_open:
            start_trail(order, order.terms)
    going = (each for each in orders if each.is_open and each.status != Status.WAITING)
    return [_instruction(each, RequestType.NEW, each, each.placed_by_id) for each in going]


def start_trail(order: Order, terms: Terms) -> None:
    """It follows prices from now on, starting from the stop price of `terms`."""
    best = (terms.stop_price or 0) - terms.side.sign * (order.trail or 0)
    start = {"contract": order.contract, "side": order.side, "best": best, "since": timezone.now()}
    Trail.objects.update_or_create(order=order, defaults=start)


def pair(first: Order, second: Order, *, lots: int | None = None) -> None:
    """`lots` is what they may still trade between them, if not the first one's quantity."""
    total = first.quantity if lots is None else lots + first.filled_quantity + second.filled_quantity
    for order, partner in ((first, second), (second, first)):
        order.partner, order.pair_quantity = partner, total
        order.save(update_fields=["partner", "pair_quantity"])


def move(account: Account, order: Order, event: Event) -> None:
    set_status(account, order, states.after(Status(order.status), event))


def reopen(account: Account, order: Order) -> None:
    """For when the exchange has revived an order. The table of states does not, lest a late report should."""
    order.ended_by_staff = False
    set_status(account, order, Status.WORKING)


def event_of(order: Order, report: Report) -> Event:
    if report.status is ExchangeStatus.UNKNOWN:
        return Event.UNANSWERED
    if report.status is not ExchangeStatus.DONE_FOR_DAY:
        return Event(report.status)
    if max(report.filled_quantity, order.filled_quantity) >= order.quantity:
        return Event.FILLED
    return Event.WORKING if order.time_in_force in (TimeInForce.GTC, TimeInForce.GTD) else Event.EXPIRED


def set_status(account: Account, order: Order, status: Status) -> None:
    if status != order.status:
        was_open, order.status = order.is_open, status
        append(account, bulk.new(Step, order_id=order.id, status=status, time=clock.now()))
        order.waits_for = ""
        if was_open and status in (Status.CANCELLED, Status.EXPIRED, Status.REJECTED):
            endings.record(account, order)


def store(account: Account, order: Order) -> None:
    """Save the order with what its live instructions imply. An order that has ended keeps none."""
    announce(account, "order", order.id)
    live = _live(order.id)
    if live and not order.is_open:
        order.instructions.filter(state__in=Instruction.LIVE).update(state=State.DROPPED)
        live = []
    order.reserved_quantity = max(
        [order.quantity, *(each.quantity for each in live if each.ask == RequestType.AMEND)]
    )
    order.pending_change = live[-1].ask if live and live[-1].ask != RequestType.NEW else ""
    if order.is_open and order.pending_change != RequestType.CANCEL:
        order.end_cause = ""
    bulk.update([order])


def mark(instruction: Instruction, state: str) -> None:
    instruction.state = state
    if state in (State.ACCEPTED, State.REFUSED):
        instruction.answered_at = timezone.now()
    bulk.update([instruction], "state", "answered_at")


def sharing_orders(instructions: Iterable[Instruction]) -> list[Instruction]:
    """Those of one order get one copy of it, so that storing it for one undoes nothing done for another."""
    found, orders = list(instructions), dict[int, Order]()
    for instruction in found:
        instruction.order = orders.setdefault(instruction.order_id, instruction.order)
    return found


def terms_of(order: Order, instruction: Instruction) -> Terms:
    return replace(
        order.terms,
        quantity=instruction.quantity,
        limit_price=instruction.limit_price,
        stop_price=instruction.stop_price,
    )


def wanted_terms(order: Order) -> Terms:
    """The terms that the order will have once every amendment under way is accepted."""
    amendments = [each for each in _live(order.id) if each.ask == RequestType.AMEND]
    return terms_of(order, amendments[-1]) if amendments else order.terms


def accepted_ref(order: Order) -> str:
    return _accepted_refs.first(order.id) or ""


def queue(
    order: Order, ask: RequestType, terms: Terms, by: User | None, not_before: datetime | None = None
) -> None:
    instruction = _instruction(order, ask, terms, by.id if by else None)
    instruction.not_before = not_before
    bulk.insert([instruction])


def next_cancel_at(order: Order) -> datetime | None:
    """None for the first. After that the pause doubles with each cancellation that was sent in vain."""
    tries = len(_sent_cancellations(order.id))
    pause = timedelta(seconds=min(2**tries, LONGEST_CANCEL_PAUSE_SECONDS))
    return timezone.now() + pause if tries else None


def _instruction(order: Order, ask: RequestType, terms: Terms | Order, by_id: int | None) -> Instruction:
    return bulk.new(
        Instruction,
        order=order,
        ask=ask,
        quantity=terms.quantity,
        limit_price=terms.limit_price,
        stop_price=terms.stop_price,
        by_id=by_id,
    )


def ask_change(
    account: Account, order: Order, ask: RequestType, terms: Terms, by: User | None, cause: str = ""
) -> None:
    """Queue an amendment or a cancellation. It takes the place of any change not yet sent."""
    if ask is RequestType.CANCEL:
        _note_cause(account, order, by, cause or order.end_cause)
    waiting = _waiting(order)
    if waiting:
        mark(waiting, State.DROPPED)
    if order.status == Status.WAITING and ask is RequestType.AMEND:
        take_terms(order, terms)
    elif order.status == Status.WAITING:
        move(account, order, Event.CANCELLED)
    elif waiting is None or waiting.ask != RequestType.NEW:
        queue(order, ask, terms, by, next_cancel_at(order) if ask is RequestType.CANCEL and not by else None)
    elif ask is RequestType.CANCEL:  # The order has not left yet, so the exchange need not hear of it.
        move(account, order, Event.CANCELLED)
    else:
        take_terms(order, terms)
        queue(order, RequestType.NEW, terms, waiting.by)
    store(account, order)


def take_back_cancellation(account: Account, order: Order) -> bool:
    """Returns whether it could: only while the cancellation, and no other request, waits to be sent."""
    live = _live(order.id)
    if [(each.ask, each.state) for each in live] != [(RequestType.CANCEL, State.QUEUED)]:
        return False
    mark(live[0], State.DROPPED)
    store(account, order)
    return True


def _note_cause(account: Account, order: Order, by: User | None, cause: str) -> None:
    if by and not cause:
        cause = Cause.OWNER if by.id == account.customer.user_id else Cause.STAFF
    order.end_cause = cause
    if cause != Cause.GAVE_WAY:
        order.full_quantity = None


def open_orders(account: Account) -> list[Order]:
    return open_orders_of([account.id])


@prepared
def open_orders_of(account_ids: Parameter) -> QuerySet[Order]:
    return Order.objects.filter(among("account", account_ids), status__in=states.OPEN).order_by(
        ID_ORDER.desc()
    )


def opening_orders(account: Account) -> list[Order]:
    """Those that could open a position. An order that by now only closes is marked so, and held to it."""
    orders = open_orders(account)
    held = portfolio.load(account) if any(not order.closing for order in orders) else None
    opening = []
    for order in orders:
        if order.waits_for == states.WaitsFor.CLOSE:
            opening.append(order)
        elif held and not order.closing:
            terms = order.terms
            closable = held.closable_lots(terms.contract, terms.side, besides=order.id, of_type=terms.type)
            order.closing = order.reserved_quantity - order.filled_quantity <= closable
            if order.closing:
                store(account, order)
            else:
                opening.append(order)
                held.working = [each for each in held.working if each.order_id != order.id]
    return opening


def cancel(account: Account, orders: Iterable[Order], by: User | None, cause: str = "") -> list[Order]:
    """Returns those that were not being cancelled already. An exit that has given way no longer returns."""
    working = []
    for order in orders:
        if order.is_open and order.pending_change != RequestType.CANCEL:
            working.append(order)
            ask_change(account, order, RequestType.CANCEL, order.terms, by, cause)
        elif order.full_quantity:
            _note_cause(account, order, by, cause)
            store(account, order)
    return working


def ask_again(account: Account, order: Order, lost: Instruction, not_before: datetime | None = None) -> None:
    """Queue a lost request under a new ref. A later change still follows."""
    later = _waiting(order)
    for instruction in filter(None, (lost, later)):
        mark(instruction, State.DROPPED)
    queue(order, RequestType(lost.ask), terms_of(order, lost), lost.by, not_before)
    if later:
        ask_change(account, order, RequestType(later.ask), terms_of(order, later), later.by)
    store(account, order)


def take_terms(order: Order, terms: Terms) -> None:
    order.quantity, order.limit_price, order.stop_price = terms.quantity, terms.limit_price, terms.stop_price


def give_up(account: Account, order: Order, instruction: Instruction, rival_id: int | None = None) -> None:
    """It has not reached the exchange, and now never will. `rival_id` is an order that it waited for."""
    mark(instruction, State.DROPPED)
    kind, told = kinds.CHANGE_NOT_MADE, {"order": order.id, "contract": order.contract}
    if instruction.ask == RequestType.NEW:
        refusal = reasons.ORDER_IN_DOUBT(order=rival_id) if rival_id else reasons.EXCHANGE_UNAVAILABLE()
        order.refusal = [refusal.code, refusal.numbers]
        order.full_quantity = None
        move(account, order, Event.UNSENT)
        kind, told = (
            (kinds.ORDER_HELD_UP, told | {"rival": rival_id}) if rival_id else (kinds.ORDER_NOT_SENT, told)
        )
    if not order.is_forced:
        notify(account, kind, **told)
    store(account, order)


def _waiting(order: Order) -> Instruction | None:
    return next((each for each in _live(order.id) if each.state == State.QUEUED), None)


@prepared
def _live(order_id: Parameter) -> QuerySet[Instruction]:
    return Instruction.objects.filter(order=order_id, state__in=Instruction.LIVE).order_by(ID_ORDER)


@prepared
def _accepted_refs(order_id: Parameter) -> QuerySet[Instruction, str]:
    accepted = Instruction.objects.filter(order=order_id, state=State.ACCEPTED)
    return accepted.order_by(ID_ORDER.desc()).values_list("ref", flat=True)


@prepared
def _sent_cancellations(order_id: Parameter) -> QuerySet[Instruction, int]:
    sent = Instruction.objects.filter(order=order_id, ask=RequestType.CANCEL, sent_at__isnull=False)
    return sent.values_list("id", flat=True)
