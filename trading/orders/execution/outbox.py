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
from accounts.customers.locking import locked_if_free
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, states
from trading.orders.breaks import open_break
from trading.orders.messages import Request, RequestType
from trading.orders.models import LOWERS_RISK, SHORT_OF_FILLS, Break, Instruction, Order
from trading.orders.states import Event, Status
from trading.orders.terms import Terms

State = Instruction.State

BATCH = 100
PATIENCE = timedelta(seconds=5)
"""How long the exchange has to answer before it is asked."""
BEHIND_AFTER = timedelta(seconds=2)

# One statement holds the accounts and marks their instructions. It reads before it has the locks, so an
# account whose version has moved since is left for the next turn, as a busy one is.
_MARKING = """
    WITH ready AS ({}),
    held AS MATERIALIZED (
        SELECT id, version FROM customers_account WHERE id = ANY(ARRAY(SELECT account_id FROM ready))
        FOR NO KEY UPDATE SKIP LOCKED
    ),
    marked AS (
        UPDATE orders_instruction SET state = 'sent', sent_at = $1 WHERE state = 'queued' AND id = ANY(
            ARRAY(SELECT place FROM ready WHERE (account_id, version) IN (SELECT * FROM held))
        ) RETURNING id
    )
    SELECT * FROM ready WHERE place IN (SELECT id FROM marked) ORDER BY place
"""


def take() -> list[Request]:
    """Mark up to `BATCH` instructions as sent, and return what to send."""
    now, time = timezone.now(), clock.now()
    return [_request(each, time) for each in _take(now, _too_late_before(now))]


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
        for instruction in lifecycle.sharing_orders(free.select_related("order")):
            account, order = accounts[owners[instruction.id]], instruction.order
            if instruction.state == State.QUEUED:
                lifecycle.give_up(account, order, instruction)
            else:
                lifecycle.move(account, order, Event.UNANSWERED)
                lifecycle.store(account, order)
    return len(owners) == BATCH and bool(accounts)


def is_behind() -> bool:
    """Whether orders come faster than they leave. A few that wait for a busy account do not count."""
    return _free_to_go().filter(queued_at__lt=timezone.now() - BEHIND_AFTER)[:BATCH].count() == BATCH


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


def _request(instruction: Any, time: datetime) -> Request:
    order, ask = instruction.order, RequestType(instruction.ask)
    return Request(
        ask=ask,
        ref=instruction.ref,
        account=instruction.exchange_id,
        terms=_as_known(lifecycle.terms_of(order, instruction) if ask is RequestType.AMEND else order.terms),
        time=time,
        previous_ref="" if ask is RequestType.NEW else _accepted_ref(order),
        exchange_order_id=order.exchange_order_id,
    )


@partial(Prepared, within=_MARKING)
def _take(now: Parameter, too_late_before: Parameter) -> QuerySet[Instruction]:
    ready = _free_to_go().filter(Q(queued_at__gte=too_late_before) | LOWERS_RISK).select_related("order")
    account = {name: F(f"order__account__{name}") for name in ("version", "exchange_id")}
    return ready.annotate(place=ID_ORDER, **account).order_by("place")[:BATCH]


def _free_to_go() -> QuerySet[Instruction]:
    """An order has one request in flight at a time. A closing order also waits for the cancellation of
    any order that might close the same lots, and for that order's last fills."""
    in_flight = Instruction.objects.filter(order=OuterRef("order"), state=State.SENT)
    rival = Order.objects.filter(
        Q(status__in=states.OPEN, pending_change=RequestType.CANCEL) | SHORT_OF_FILLS,
        account=OuterRef("order__account"),
        contract=OuterRef("order__contract"),
        side=OuterRef("order__side"),
    )
    # The OR keeps them subqueries. Planned as a join, all in flight were read again for each one queued.
    waits = Q(Exists(in_flight)) | (Q(ask=RequestType.NEW, order__closing=True) & Exists(rival))
    return Instruction.objects.filter(~waits, state=State.QUEUED)


def _too_late_before(now: datetime) -> datetime:
    """A price decided on a while ago must not meet another market."""
    return now - timedelta(seconds=settings.ORDER_SEND_SECONDS)


def _as_known(terms: Terms) -> Terms:
    symbol = rulebook().contract(terms.contract).symbol
    return terms if symbol == terms.contract else replace(terms, contract=symbol)


def _accepted_ref(order: Order) -> str:
    return _accepted_refs.first(order.id) or ""


@prepared
def _accepted_refs(order_id: Parameter) -> QuerySet[Instruction, str]:
    accepted = Instruction.objects.filter(order=order_id, state=State.ACCEPTED)
    return accepted.order_by(ID_ORDER.desc()).values_list("ref", flat=True)


def _inquiry(order: Order, ref: str) -> Request:
    return Request(
        ask=RequestType.STATUS,
        ref=ref,
        account=order.account.exchange_id,
        terms=_as_known(order.terms),
        time=clock.now(),
    )
