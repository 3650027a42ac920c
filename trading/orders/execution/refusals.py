"""Answers that say no: a change refused, a request never seen, a status not given. The account is locked."""

from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.orders import lifecycle
from trading.orders.breaks import open_break
from trading.orders.execution import restatements
from trading.orders.exits import endings, linked
from trading.orders.messages import (
    ChangeRefused,
    ExchangeStatus,
    NeverSeen,
    Report,
    RequestType,
    StatusRefused,
)
from trading.orders.models import LOWERS_RISK, Break, Instruction, Order
from trading.orders.states import Event

State = Instruction.State


def change_refused(account: Account, instruction: Instruction, refusal: ChangeRefused) -> None:
    if instruction.state != State.SENT or instruction.ask == RequestType.NEW:
        return
    order = instruction.order
    lifecycle.mark(instruction, State.REFUSED)
    order.exchange_text = refusal.text
    _take_status(account, order, refusal)
    if order.is_open and _overtook(instruction):
        lifecycle.queue(order, RequestType.CANCEL, order.terms, instruction.by)
        lifecycle.store(account, order)
        return
    is_retry = instruction.not_before is not None
    if instruction.by_id or not (is_retry or order.is_forced):
        notify(account, kinds.CHANGE_NOT_MADE, order=order.id, contract=order.contract)
    stays_as_it_is = order.is_open and not _has_later_change(instruction)
    was_giving_way = stays_as_it_is and order.full_quantity is not None
    could_not_return = was_giving_way and instruction.quantity > order.quantity
    if was_giving_way and not instruction.by_id:
        order.full_quantity = None
    lifecycle.store(account, order)
    # Otherwise the portal would ask again at once, only to be refused again.
    if instruction.by_id or not order.is_open or was_giving_way:
        linked.trim(account, order.contract, fixed=order.id if stays_as_it_is else 0)
    if order.is_open and not instruction.by_id:
        open_break(Break.Kind.UNPROTECTED, refusal, order)
    if could_not_return and order.stop_price is not None:
        endings.tell_of_gap(account, order.contract, kinds.UNPROTECTED_BY_EXCHANGE)


def _has_later_change(instruction: Instruction) -> bool:
    return instruction.order.instructions.filter(state__in=Instruction.LIVE).exists()


def never_seen(account: Account, instruction: Instruction, answer: NeverSeen) -> None:
    order = instruction.order
    if instruction.state == State.ACCEPTED and order.is_open:
        open_break(Break.Kind.FORGOTTEN, answer, order)
        lifecycle.move(account, order, Event.UNANSWERED)
        lifecycle.store(account, order)
    elif instruction.state == State.SENT:
        is_overtaken = order.instructions.filter(state=State.SENT, id__gt=instruction.id).exists()
        if not is_overtaken and order.instructions.filter(LOWERS_RISK, id=instruction.id):
            lifecycle.ask_again(account, order, instruction)
        else:
            lifecycle.give_up(account, order, instruction)
        linked.trim(account, order.contract)


def status_refused(account: Account, instruction: Instruction, refusal: StatusRefused) -> None:
    order = instruction.order
    is_unanswered = instruction.state == State.SENT
    if order.is_open and (is_unanswered or not refusal.missed_nothing):
        open_break(Break.Kind.UNANSWERED, refusal, order)
    if is_unanswered and instruction.ask == RequestType.CANCEL:  # A second one can do no harm.
        lifecycle.ask_again(account, order, instruction, not_before=lifecycle.next_cancel_at(order))


def _take_status(account: Account, order: Order, refusal: ChangeRefused) -> None:
    """A refusal says where the order stands, though not how much of it is filled."""
    if refusal.status is None or not order.is_open:
        return
    report = Report(
        ref="",
        status=refusal.status,
        account="",
        contract="",
        side=None,
        filled_quantity=0,
        time=refusal.time,
    )
    if restatements.is_outdated(order, report, is_repeat=True):
        return
    event = lifecycle.event_of(order, report)
    # The exchange cannot have forgotten an order that it never accepted.
    if event is Event.UNANSWERED and order.instructions.filter(state=State.ACCEPTED).exists():
        open_break(Break.Kind.FORGOTTEN, refusal, order)
        lifecycle.move(account, order, event)
    elif event not in (Event.WORKING, Event.UNANSWERED):
        open_break(Break.Kind.ENDED_UNSEEN, refusal, order)
        if refusal.status is ExchangeStatus.FILLED:
            order.reported_quantity = max(order.reported_quantity, order.quantity)
        lifecycle.move(account, order, event)


def _overtook(cancellation: Instruction) -> bool:
    """Whether it left while an earlier request had no answer, and so may have named the order wrongly."""
    earlier = cancellation.order.instructions.filter(id__lt=cancellation.id, sent_at__isnull=False)
    last = earlier.order_by("id").last()
    if cancellation.ask != RequestType.CANCEL or last is None or last.ask == RequestType.CANCEL:
        return False
    return last.answered_at is None or last.answered_at > (cancellation.sent_at or last.answered_at)
