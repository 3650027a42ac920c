"""Taking in what the exchange says. Any answer may come twice, late or out of order."""

from collections.abc import Sequence
from itertools import takewhile

from django.db.models import QuerySet

from accounts.core.db.prepared import Parameter, among, prepared
from accounts.customers.locking import locked, locked_if_free
from accounts.customers.models import Account
from accounts.notices import kinds
from trading.orders import lifecycle
from trading.orders.breaks import open_break
from trading.orders.execution import (
    acknowledgements,
    corrections,
    fills,
    matching,
    refusals,
    restatements,
    staff_fills,
)
from trading.orders.exits import endings, linked, restricting, waiting
from trading.orders.messages import (
    Answer,
    ChangeRefused,
    ExchangeStatus,
    NeverSeen,
    Report,
    RequestType,
    StatusRefused,
    TradeChange,
)
from trading.orders.models import Break, Instruction, Order
from trading.orders.states import Event, Status

State = Instruction.State


def receive(answer: Answer) -> None:
    account_id = dict(_owners([answer.ref])).get(answer.ref)
    if account_id is None:
        _under_another_ref(answer)
        return
    with locked(account_id) as account:
        _take_in(account, _answered([answer.ref])[0], answer)


def receive_together(answers: Sequence[Answer]) -> int:
    """Take in, in one transaction, those before the first whose account is busy or unknown. How many."""
    owners = dict(_owners([answer.ref for answer in answers]))
    with locked_if_free(set(owners.values())) as accounts:
        free = list(takewhile(lambda answer: owners.get(answer.ref) in accounts, answers))
        read = {each.ref: each for each in lifecycle.sharing_orders(_answered([each.ref for each in free]))}
        touched = set[int]()
        for answer in acknowledgements.take(free, read, accounts):
            account = accounts[owners[answer.ref]]
            # What an account's first answer changes, its later ones must read afresh.
            instruction = _answered([answer.ref])[0] if account.id in touched else read[answer.ref]
            _take_in(account, instruction, answer)
            touched.add(account.id)
    return len(free)


@prepared
def _owners(refs: Parameter) -> QuerySet[Instruction, tuple[str, int]]:
    return Instruction.objects.filter(among("ref", refs)).values_list("ref", "order__account")


@prepared
def _answered(refs: Parameter) -> QuerySet[Instruction]:
    return Instruction.objects.select_related("order").filter(among("ref", refs))


def _take_in(account: Account, instruction: Instruction, answer: Answer) -> None:
    match answer:
        case Report():
            _report(account, instruction, answer)
        case ChangeRefused():
            refusals.change_refused(account, instruction, answer)
        case StatusRefused():
            refusals.status_refused(account, instruction, answer)
        case NeverSeen():
            refusals.never_seen(account, instruction, answer)
        case TradeChange():
            _trade_change(account, instruction.order, answer)


def _report(account: Account, instruction: Instruction, report: Report) -> None:
    order = instruction.order
    if report.status is ExchangeStatus.REJECTED and instruction.ask != RequestType.NEW:
        refusals.change_refused(account, instruction, ChangeRefused(ref=report.ref, text=report.text))
        return
    report = matching.as_ordered(report, order)
    other_account = report.account not in ("", account.exchange_id)
    if other_account or (report.contract, report.side) != (order.contract, order.side):
        open_break(Break.Kind.MISMATCH, report, order)
    if order.status == Status.DENIED and report.status is not ExchangeStatus.REJECTED:
        open_break(Break.Kind.UNKNOWN_ORDER, report, order)

    execution, was_pending, was_for = report.execution, order.is_unconfirmed, order.quantity
    if execution and order.has_staff_fills:
        execution = staff_fills.unbooked_part(account, order, report, execution)
    _acknowledge(order, instruction, report)
    restated = not restatements.is_outdated(order, report) and restatements.take_terms(
        account, instruction, report
    )
    booked = execution if execution and fills.book(account, order, report, execution) else None
    ordered = max(order.reserved_quantity, order.quantity)
    if not restatements.is_outdated(order, report, is_repeat=bool(report.execution and not booked)):
        if not report.execution:
            restated |= restatements.give_back(account, order, report)
        _take_status(account, order, report)
    lifecycle.store(account, order)
    if booked:
        linked.follow_fill(account, order, booked.quantity)
        corrections.apply_waiting(account, order)
        if order.net_filled_quantity > ordered and order.origin != Order.Origin.EXCHANGE:
            open_break(Break.Kind.OVERFILL, report, order)
    elif restated or order.closing:
        linked.trim(account, order.contract, first=[order.id] if was_pending else [])
    if order.closing and not (order.is_exit or order.is_open):
        waiting.after_close(account, order.contract)
    if restated:
        restricting.cancel_opening_orders(account)
        if order.stop_price is not None and order.closing and order.quantity < was_for:
            endings.tell_of_gap(account, order.contract, kinds.UNPROTECTED_BY_EXCHANGE)
    if order.has_staff_fills:
        staff_fills.redirect_corrections(account, order)


def _take_status(account: Account, order: Order, report: Report) -> None:
    event = lifecycle.event_of(order, report)
    is_final_total = event is Event.FILLED and report.filled_quantity
    order.reported_quantity = max(0 if is_final_total else order.reported_quantity, report.filled_quantity)
    if event is Event.WORKING and order.ended_by_staff and not report.execution:
        open_break(Break.Kind.ALTERED, report, order, cause="ended by staff")
        lifecycle.reopen(account, order)
    is_complete = order.filled_quantity >= max(order.quantity, order.reserved_quantity)
    if event is Event.WORKING and report.execution and order.restated_at and is_complete:
        event = Event.FILLED  # A listed fill has no status, and the order's may have come before it reopened.
    if event is not Event.WORKING and order.is_open:
        order.exchange_text = report.text
    if event is Event.UNANSWERED and order.is_open:
        open_break(Break.Kind.UNANSWERED, report, order)
    if event is Event.REJECTED and order.parent_id and order.is_open:
        open_break(Break.Kind.UNPROTECTED, report, order)
    lifecycle.move(account, order, event)


def _acknowledge(order: Order, instruction: Instruction, report: Report) -> None:
    """Any report under a request's ref answers that request: a fill may overtake the acknowledgement."""
    if instruction.state in (State.ACCEPTED, State.REFUSED):
        return
    if instruction.ask == RequestType.CANCEL:
        if lifecycle.event_of(order, report) in (Event.WORKING, Event.UNANSWERED):
            return
        if report.quantity:  # It may have overtaken an amendment.
            order.quantity = report.quantity
    lifecycle.mark(instruction, State.REFUSED if report.status is ExchangeStatus.REJECTED else State.ACCEPTED)
    order.exchange_order_id = report.exchange_order_id or order.exchange_order_id
    if instruction.ask == RequestType.AMEND:
        lifecycle.take_terms(order, lifecycle.terms_of(order, instruction))


def _trade_change(account: Account, order: Order, change: TradeChange) -> None:
    corrections.record_trade_change(account, order, change)
    if order.has_staff_fills:
        staff_fills.redirect_corrections(account, order)
    if change.order and restatements.give_back(account, order, change.order, is_trade_change=True):
        lifecycle.store(account, order)
        linked.trim(account, order.contract)
        restricting.cancel_opening_orders(account)


def _under_another_ref(answer: Answer) -> None:
    """A refusal of somebody else's request changes nothing of ours."""
    report = answer.order if isinstance(answer, TradeChange) else answer
    order = matching.find_order(report) if isinstance(report, Report) else None
    if order and isinstance(report, Report):
        with locked(order.account_id) as account:
            order.refresh_from_db()
            if isinstance(answer, TradeChange):
                _trade_change(account, order, answer)
            else:
                _report(account, matching.join(order, report), report)
    elif isinstance(answer, Report | TradeChange):
        _stranger(answer)


def _stranger(answer: Report | TradeChange) -> None:
    """An order that is not ours. In one of our accounts it is real all the same, and is recorded."""
    if isinstance(answer, TradeChange):
        open_break(Break.Kind.UNKNOWN_ORDER, answer)
        return
    if not (answer.execution or answer.filled_quantity or answer.status is ExchangeStatus.WORKING):
        return  # It ended without trading.
    owner = Account.objects.exclude(exchange_id="").filter(exchange_id=answer.account).first()
    name = answer.ref or answer.exchange_order_id
    if not (
        owner and name and answer.side and (answer.execution or answer.filled_quantity or answer.quantity)
    ):
        open_break(Break.Kind.UNKNOWN_ORDER, answer, cause=name, account_id=owner.id if owner else None)
        return
    with locked(owner.id) as account:
        instruction = matching.adopt(account, answer)
        open_break(Break.Kind.UNKNOWN_ORDER, answer, instruction.order)
        _report(account, instruction, answer)
