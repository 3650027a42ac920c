"""Taking in what the exchange says. Any answer may come twice, late or out of order."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from django.db.models import QuerySet

from accounts.core import clock
from accounts.core.db.prepared import Parameter, among, prepared
from accounts.customers.locking import locked, locked_if_free
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from trading.markets.selectors import rulebook
from trading.orders import lifecycle
from trading.orders.breaks import open_break
from trading.orders.execution import acknowledgements, corrections, fills
from trading.orders.exits import linked
from trading.orders.messages import (
    Answer,
    ChangeRefused,
    ExchangeStatus,
    NeverSeen,
    Report,
    RequestType,
    TradeChange,
)
from trading.orders.models import LOWERS_RISK, Break, Instruction, Order
from trading.orders.states import Event, Status
from trading.orders.terms import OrderType, TimeInForce

State = Instruction.State


def receive(answer: Answer) -> None:
    account_id = dict(_owners([answer.ref])).get(answer.ref)
    if account_id is None:
        _stranger(answer)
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
            _refused(account, instruction, answer)
        case NeverSeen():
            _never_seen(account, instruction, answer)
        case TradeChange():
            corrections.record_trade_change(account, instruction.order, answer)


def _report(account: Account, instruction: Instruction, report: Report) -> None:
    order = instruction.order
    if report.status is ExchangeStatus.REJECTED and instruction.ask != RequestType.NEW:
        _refused(account, instruction, ChangeRefused(ref=report.ref, text=report.text))
        return
    if report.contract == rulebook().contract(order.contract).symbol:
        report = replace(report, contract=order.contract)
    other_account = report.account not in ("", account.exchange_id)
    if other_account or (report.contract, report.side) != (order.contract, order.side):
        open_break(Break.Kind.MISMATCH, report, order)
    if order.status == Status.DENIED and report.status is not ExchangeStatus.REJECTED:
        open_break(Break.Kind.UNKNOWN_ORDER, report, order)

    _acknowledge(order, instruction, report)
    booked = report.execution is not None and fills.book(account, order, report, report.execution)
    if booked and order.filled_quantity > order.reserved_quantity and order.origin != Order.Origin.EXCHANGE:
        open_break(Break.Kind.OVERFILL, report, order)
    order.reported_quantity = max(order.reported_quantity, report.filled_quantity)
    if report.status is not ExchangeStatus.WORKING and order.is_open:
        order.exchange_text = report.text
    if report.status is ExchangeStatus.REJECTED and order.parent_id and order.is_open:
        notify(account, kinds.EXIT_REJECTED, order=order.id, contract=order.contract)
        open_break(Break.Kind.UNPROTECTED, report, order)
    lifecycle.move(account, order, Event(report.status))
    lifecycle.store(account, order)
    if booked and report.execution:
        linked.follow_fill(account, order, report.execution.quantity)
        corrections.apply_waiting(account, order)


def _acknowledge(order: Order, instruction: Instruction, report: Report) -> None:
    """Any report under a request's ref answers that request: a fill may overtake the acknowledgement."""
    if instruction.state in (State.ACCEPTED, State.REFUSED):
        return
    if instruction.ask == RequestType.CANCEL and report.status is ExchangeStatus.WORKING:
        return
    lifecycle.mark(instruction, State.REFUSED if report.status is ExchangeStatus.REJECTED else State.ACCEPTED)
    order.exchange_order_id = report.exchange_order_id or order.exchange_order_id
    if instruction.ask == RequestType.AMEND:
        lifecycle.take_terms(order, lifecycle.terms_of(order, instruction))


def _refused(account: Account, instruction: Instruction, refusal: ChangeRefused) -> None:
    if instruction.state != State.SENT or instruction.ask == RequestType.NEW:
        return
    order = instruction.order
    lifecycle.mark(instruction, State.REFUSED)
    order.exchange_text = refusal.text
    notify(account, kinds.CHANGE_NOT_MADE, order=order.id, contract=order.contract)
    lifecycle.store(account, order)
    if instruction.by_id:
        linked.trim(account, order.contract)
    else:  # Asking again at once would only be refused again.
        open_break(Break.Kind.UNPROTECTED, refusal, order)


def _never_seen(account: Account, instruction: Instruction, answer: NeverSeen) -> None:
    order = instruction.order
    if instruction.state == State.ACCEPTED and order.is_open:
        open_break(Break.Kind.FORGOTTEN, answer, order)
        lifecycle.move(account, order, Event.UNANSWERED)
        lifecycle.store(account, order)
    elif instruction.state == State.SENT and order.instructions.filter(LOWERS_RISK, id=instruction.id):
        lifecycle.ask_again(account, order, instruction)
    elif instruction.state == State.SENT:
        lifecycle.give_up(account, order, instruction)


def _stranger(answer: Answer) -> None:
    """An order that is not ours. A fill in one of our accounts is real all the same, and is booked."""
    accounts = Account.objects.exclude(exchange_id="")
    owner = accounts.filter(exchange_id=answer.account).first() if isinstance(answer, Report) else None
    if owner is None or not isinstance(answer, Report) or answer.execution is None:
        open_break(Break.Kind.UNKNOWN_ORDER, answer)
        return
    with locked(owner.id) as account:
        order = Order.objects.create(
            account=account,
            client_order_id=f" exchange {answer.ref}",  # No id that a client gives holds a space.
            origin=Order.Origin.EXCHANGE,
            time=clock.now(),
            contract=rulebook().resolve(answer.contract, answer.execution.time).code,
            side=answer.side,
            type=OrderType.MARKET,
            time_in_force=TimeInForce.DAY,
            quantity=answer.filled_quantity,
            reserved_quantity=answer.filled_quantity,
            status=Status.PENDING,
        )
        instruction = order.instructions.create(
            ask=RequestType.NEW, ref=answer.ref, quantity=order.quantity, state=State.SENT
        )
        open_break(Break.Kind.UNKNOWN_ORDER, answer, order)
        _report(account, instruction, answer)
