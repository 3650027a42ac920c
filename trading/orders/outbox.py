"""What to say to the exchange next.

An instruction is marked as sent, and that is committed, before it leaves; it never leaves twice. If
the process dies in between, the exchange is asked, and its answer settles the matter.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from datetime import timedelta

from django.conf import settings
from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from accounts.core import clock, rows
from accounts.core.prepared import ID_ORDER, Slot, among, prepared
from accounts.core.refusals import Unavailable
from accounts.customers.locking import locked, locked_if_free
from accounts.customers.models import Account
from trading.markets.selectors import rulebook
from trading.orders import life, states
from trading.orders.breaks import open_break
from trading.orders.messages import Ask, Request
from trading.orders.models import SHORT_OF_FILLS, Break, Instruction, Order
from trading.orders.states import Event, Status
from trading.orders.terms import Terms

State = Instruction.State

BATCH = 100
PATIENCE = timedelta(seconds=5)
"""How long the exchange has to answer before it is asked."""


def take() -> list[Request]:
    """Mark up to `BATCH` instructions as sent, and return what to send. A busy account's wait their turn."""
    ready = dict(_ready())
    if not ready:
        return []
    with locked_if_free(set(ready.values())) as accounts:
        taken = []
        for instruction in _still_ready([id_ for id_, account_id in ready.items() if account_id in accounts]):
            if _is_too_late(instruction):
                life.give_up(accounts[instruction.order.account_id], instruction.order, instruction)
            else:
                instruction.state, instruction.sent_at = State.SENT, timezone.now()
                taken.append(instruction)
        rows.update(taken, "state", "sent_at")
        return [_request(each, accounts[each.order.account_id]) for each in taken]


def expire() -> None:
    """Give up what has waited too long to leave, and mark as unknown what has left and had no answer."""
    overdue = Instruction.objects.filter(
        Q(state=State.QUEUED, queued_at__lt=timezone.now() - timedelta(seconds=settings.ORDER_SEND_SECONDS))
        | Q(state=State.SENT, sent_at__lt=timezone.now() - PATIENCE, order__status=Status.PENDING)
    )
    for instruction_id, account_id in overdue.values_list("id", "order__account"):
        with suppress(Unavailable), locked(account_id) as account:
            instruction = Instruction.objects.select_related("order").get(id=instruction_id)
            if instruction.state == State.QUEUED and _is_too_late(instruction):
                life.give_up(account, instruction.order, instruction)
            elif instruction.state == State.SENT:
                life.move(account, instruction.order, Event.UNANSWERED)
                life.store(account, instruction.order)


def inquiries(*, after_logon: bool) -> Iterator[Request]:
    """Status requests: for what is overdue or, after a logon, for all that may have moved meanwhile."""
    unanswered = Instruction.objects.select_related("order__account").filter(state=State.SENT)
    if not after_logon:
        unanswered = unanswered.filter(sent_at__lt=timezone.now() - PATIENCE)
    for instruction in unanswered:
        yield _inquiry(instruction.order, instruction.ref)

    in_doubt = SHORT_OF_FILLS | Q(status__in=states.OPEN) if after_logon else SHORT_OF_FILLS
    accepted = Instruction.objects.filter(order=OuterRef("id"), state=State.ACCEPTED).order_by(
        ID_ORDER.desc()
    )
    orders = Order.objects.filter(in_doubt).annotate(ref=Subquery(accepted.values("ref")[:1]))
    for order in orders.select_related("account").iterator():
        if order.ref:
            yield _inquiry(order, order.ref)


def report_missing_fills(*, asked_about: set[int]) -> set[int]:
    """Open a break for each order that asking has not completed; return all that are short of fills."""
    short = list(Order.objects.filter(SHORT_OF_FILLS))
    for order in short:
        if order.id in asked_about:
            open_break(
                Break.Kind.MISSING_FILLS, f"{order.filled_quantity} / {order.reported_quantity}", order
            )
    return {order.id for order in short}


def _request(instruction: Instruction, account: Account) -> Request:
    order, ask = instruction.order, Ask(instruction.ask)
    return Request(
        ask=ask,
        ref=instruction.ref,
        account=account.exchange_id,
        terms=_as_known(life.terms_of(order, instruction) if ask is Ask.AMEND else order.terms),
        time=clock.now(),
        previous_ref="" if ask is Ask.NEW else _accepted_ref(order),
        exchange_order_id=order.exchange_order_id,
    )


@prepared
def _ready() -> QuerySet[Instruction, tuple[int, int]]:
    return _free_to_go().order_by(ID_ORDER).values_list("id", "order__account")[:BATCH]


@prepared
def _still_ready(ids: Slot) -> QuerySet[Instruction]:
    return _free_to_go().filter(among("id", ids)).select_related("order").order_by(ID_ORDER)


def _free_to_go() -> QuerySet[Instruction]:
    """An order has one request in flight at a time. A closing order also waits for the cancellation of
    any order that might close the same lots, and for that order's last fills."""
    in_flight = Instruction.objects.filter(order=OuterRef("order"), state=State.SENT)
    rival = Order.objects.filter(
        Q(status__in=states.OPEN, pending_change=Ask.CANCEL) | SHORT_OF_FILLS,
        account=OuterRef("order__account"),
        contract=OuterRef("order__contract"),
        side=OuterRef("order__side"),
    )
    waits = Q(Exists(rival), ask=Ask.NEW, order__closing=True)
    return Instruction.objects.filter(~Exists(in_flight), ~waits, state=State.QUEUED)


def _is_too_late(instruction: Instruction) -> bool:
    """A price decided on a while ago must not meet another market."""
    waited = timezone.now() - instruction.queued_at
    return waited > timedelta(seconds=settings.ORDER_SEND_SECONDS) and not instruction.lowers_risk


def _as_known(terms: Terms) -> Terms:
    return replace(terms, contract=rulebook().contract(terms.contract).symbol)


def _accepted_ref(order: Order) -> str:
    return _accepted_refs.first(order.id) or ""


@prepared
def _accepted_refs(order_id: Slot) -> QuerySet[Instruction, str]:
    accepted = Instruction.objects.filter(order=order_id, state=State.ACCEPTED)
    return accepted.order_by(ID_ORDER.desc()).values_list("ref", flat=True)


def _inquiry(order: Order, ref: str) -> Request:
    return Request(
        ask=Ask.STATUS,
        ref=ref,
        account=order.account.exchange_id,
        terms=_as_known(order.terms),
        time=clock.now(),
    )
