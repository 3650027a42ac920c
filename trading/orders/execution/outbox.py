"""What to say to the exchange next.

An instruction is marked as sent, and that is committed, before it leaves; it never leaves twice. If
the process dies in between, the exchange is asked, and its answer settles the matter.
"""

from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.db.models import Exists, F, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from accounts.core import clock
from accounts.core.db.prepared import ID_ORDER, Parameter, Prepared, prepared
from accounts.core.redis import presence
from accounts.customers.locking import locked_if_free
from trading.markets.selectors import rulebook
from trading.orders import doubts, lifecycle, states
from trading.orders.breaks import open_break
from trading.orders.exits import linked
from trading.orders.messages import Request, RequestType
from trading.orders.models import LOWERS_RISK, SHORT_OF_FILLS, UNSETTLED, Break, Instruction, Order
from trading.orders.states import Event, Status
from trading.orders.terms import Terms

State = Instruction.State

BATCH = 100
PATIENCE = doubts.PATIENCE
BEHIND_AFTER = timedelta(seconds=2)

# One statement holds the accounts and marks their instructions. It reads before it has the locks, so an
# account whose version has moved since is left for the next turn, as a busy one is.
_MARKING = """
    WITH ready AS ({}),
    held AS MATERIALIZED (
        SELECT id, version FROM customers_account WHERE id = ANY(ARRAY(SELECT account_id FROM ready))
        FOR NO KEY UPDATE SKIP LOCKED
    ),
    going AS MATERIALIZED (
        SELECT place FROM ready WHERE (account_id, version) IN (SELECT * FROM held)
    ),
    marked AS (
        UPDATE orders_instruction SET state = 'sent', sent_at = $1,
            sequence_number = $4::bigint + array_position(ARRAY(SELECT * FROM going ORDER BY 1), id) - 1
        WHERE state = 'queued' AND id = ANY(ARRAY(SELECT * FROM going)) RETURNING id
    )
    SELECT * FROM ready WHERE place IN (SELECT id FROM marked) ORDER BY place
"""


def take(next_number: int | None = None) -> list[Request]:
    """Mark up to `BATCH` instructions as sent, and return what to send.

    On a link that keeps its sequence numbers, they are numbered from `next_number`.
    """
    now, time = timezone.now(), clock.now()
    return [_request(each, time) for each in _take(now, _too_late_before(now), now - PATIENCE, next_number)]


def expire() -> bool:
    """Give up what has waited too long to leave, and mark as unknown what has left and had no answer.

    It takes a batch, so that sending goes on between. Returns whether there may be more.
    """
    now = timezone.now()
    overdue = Instruction.objects.filter(
        Q(~LOWERS_RISK, state=State.QUEUED, queued_at__lt=_too_late_before(now))
        | Q(state=State.SENT, sent_at__lt=now - PATIENCE, order__status=Status.PENDING)
    ).order_by(ID_ORDER)
    owners = dict(overdue.values_list("id", "order__account")[:BATCH])
    if not owners:
        return False
    with locked_if_free(set(owners.values())) as accounts:
        free = overdue.filter(id__in=[id_ for id_, account_id in owners.items() if account_id in accounts])
        with_rivals = free.annotate(rival=Subquery(_rivals().values("id")[:1]))
        given_up = set[tuple[int, str]]()
        for instruction in lifecycle.sharing_orders(with_rivals.select_related("order")):
            account, order = accounts[owners[instruction.id]], instruction.order
            if instruction.state == State.QUEUED:
                is_held_up = order.closing and presence.is_up(presence.LINK)
                lifecycle.give_up(
                    account, order, instruction, vars(instruction)["rival"] if is_held_up else None
                )
                if order.closing or order.partner_id:
                    given_up.add((account.id, order.contract))
            else:
                lifecycle.move(account, order, Event.UNANSWERED)
                lifecycle.store(account, order)
        for account_id, contract in sorted(given_up):
            linked.trim(accounts[account_id], contract)
    return len(owners) == BATCH and bool(accounts)


def is_behind() -> bool:
    """Whether orders come faster than they leave. A few that wait for a busy account do not count."""
    now = timezone.now()
    waiting = _free_to_go(now, now - PATIENCE).filter(queued_at__lt=now - BEHIND_AFTER, not_before=None)
    return waiting[:BATCH].count() == BATCH


def inquiries(*, after_logon: bool) -> Iterator[Request]:
    """Status requests: for what is overdue or, after a logon, for all that may have moved meanwhile."""
    unanswered = Instruction.objects.filter(state=State.SENT) if after_logon else _overdue()
    for instruction in unanswered.select_related("order__account").order_by(ID_ORDER):
        yield _inquiry(instruction.order, instruction.ref)

    open_breaks = Break.objects.filter(resolved_by=None, order__isnull=False)
    if after_logon:
        ended_unseen = open_breaks.filter(kind=Break.Kind.ENDED_UNSEEN).values_list("order", flat=True)
        in_doubt = UNSETTLED | Q(id__in=list(ended_unseen))
    else:
        unknown = open_breaks.filter(kind=Break.Kind.UNANSWERED, order__status=Status.UNKNOWN)
        in_doubt = SHORT_OF_FILLS | Q(id__in=list(unknown.values_list("order", flat=True)))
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


def report_unanswered(*, asked_about: set[int]) -> set[int]:
    """Open a break for each request that asking has not settled; return all that are overdue."""
    overdue = list(_overdue().select_related("order"))
    for instruction in overdue:
        if instruction.id in asked_about:
            open_break(Break.Kind.UNANSWERED, f"{instruction.ask} {instruction.ref}", instruction.order)
    return {instruction.id for instruction in overdue}


def sent_from(number: int) -> list[str]:
    """The refs of the unanswered requests that left under this sequence number or a later one."""
    sent = Instruction.objects.filter(state=State.SENT, sequence_number__gte=number)
    return list(sent.order_by(ID_ORDER.desc()).values_list("ref", flat=True))


def forget_numbers() -> None:
    """The link has begun its numbers anew, so the old ones prove nothing."""
    Instruction.objects.filter(state=State.SENT, sequence_number__isnull=False).update(sequence_number=None)


def _overdue() -> QuerySet[Instruction]:
    return Instruction.objects.filter(state=State.SENT, sent_at__lt=timezone.now() - PATIENCE)


def _request(instruction: Any, time: datetime) -> Request:
    order, ask = instruction.order, RequestType(instruction.ask)
    return Request(
        ask=ask,
        ref=instruction.ref,
        account=instruction.exchange_id,
        terms=_as_known(lifecycle.terms_of(order, instruction) if ask is RequestType.AMEND else order.terms),
        time=time,
        previous_ref="" if ask is RequestType.NEW else _previous_ref(instruction),
        exchange_order_id=order.exchange_order_id,
        is_automatic=instruction.by_id is None,
    )


@partial(Prepared, within=_MARKING)
def _take(now: Parameter, too_late_before: Parameter, overdue_before: Parameter) -> QuerySet[Instruction]:
    in_time = Q(queued_at__gte=too_late_before) | LOWERS_RISK
    ready = _free_to_go(now, overdue_before).filter(in_time).select_related("order")
    account = {name: F(f"order__account__{name}") for name in ("version", "exchange_id")}
    return ready.annotate(place=ID_ORDER, **account).order_by("place")[:BATCH]


def _free_to_go(now: datetime | Parameter, overdue_before: datetime | Parameter) -> QuerySet[Instruction]:
    """An order has one request in flight at a time, but a cancellation overtakes one that is overdue.

    Once the exchange has refused to cancel an entry that it never acknowledged, the next try waits for that.
    """
    in_flight = Instruction.objects.filter(order=OuterRef("order"), state=State.SENT)
    refused = Instruction.objects.filter(order=OuterRef("order"), state=State.REFUSED)
    not_to_overtake = in_flight.filter(
        Q(ask=RequestType.CANCEL)
        | Q(sent_at__gte=overdue_before)
        | (Q(ask=RequestType.NEW) & Exists(refused))
    )
    # The OR keeps them subqueries. Planned as a join, all in flight were read again for each one queued.
    waits = (Q(Exists(in_flight)) & (~Q(ask=RequestType.CANCEL) | Exists(not_to_overtake))) | (
        Q(ask=RequestType.NEW, order__closing=True) & Exists(_rivals())
    )
    is_due = Q(not_before=None) | Q(not_before__lte=now)
    return Instruction.objects.filter(~waits, is_due, state=State.QUEUED)


def _rivals() -> QuerySet[Order]:
    """What a closing order waits for: others that may close the same lots, until they have given way."""
    gives_way = Q(pending_change=RequestType.CANCEL) | Q(
        pending_change=RequestType.AMEND, full_quantity__isnull=False
    )
    return Order.objects.filter(
        Q(gives_way, status__in=states.OPEN) | SHORT_OF_FILLS,
        account=OuterRef("order__account"),
        contract=OuterRef("order__contract"),
        side=OuterRef("order__side"),
    )


def _too_late_before(now: datetime) -> datetime:
    """A price decided on a while ago must not meet another market."""
    return now - timedelta(seconds=settings.ORDER_SEND_SECONDS)


def _as_known(terms: Terms) -> Terms:
    symbol = rulebook().contract(terms.contract).symbol
    return terms if symbol == terms.contract else replace(terms, contract=symbol)


def _previous_ref(change: Instruction) -> str:
    """The last accepted ref. A cancellation that overtakes a request assumes at first that it arrived."""
    others = [(ref, state) for ref, state in _refs(change.order_id) if ref != change.ref]
    accepted = (ref for ref, state in others if state == State.ACCEPTED)
    if others and others[0][1] == State.SENT:
        return others[0][0]
    return next(accepted, others[-1][0] if others else "")


@prepared
def _refs(order_id: Parameter) -> QuerySet[Instruction, tuple[str, str]]:
    """Of those that reached the exchange or may yet have, newest first."""
    known = Instruction.objects.filter(order=order_id, state__in=(State.SENT, State.ACCEPTED, State.REFUSED))
    return known.order_by(ID_ORDER.desc()).values_list("ref", "state")


def _inquiry(order: Order, ref: str) -> Request:
    return Request(
        ask=RequestType.STATUS,
        ref=ref,
        account=order.account.exchange_id,
        terms=_as_known(order.terms),
        time=clock.now(),
    )
