"""Placing orders. Those that reach a process at the same time, for different accounts, share a transaction.

Each is still judged by itself under its account's lock, and answered only after the commit.
"""

import logging
from collections.abc import Mapping, Sequence
from enum import Enum, auto
from typing import NamedTuple

from django.conf import settings
from django.db import connection

from accounts.core.db.group_commit import GroupCommit
from accounts.core.redis import rate_limits
from accounts.core.refusals import Refusal, Unavailable
from accounts.customers.locking import locked, locked_if_free
from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders import lifecycle
from trading.orders.entry import giving_way, idempotency
from trading.orders.entry.context import PreTradeContext
from trading.orders.entry.tickets import raise_if_denied, to_orders
from trading.orders.models import Order
from trading.orders.terms import Terms, Ticket

log = logging.getLogger(__name__)

Outcome = list[Order] | Refusal


class Placement(NamedTuple):
    account_id: int
    tickets: list[Ticket]
    """One order, or a one-cancels-other pair."""
    by: User

    @property
    def terms(self) -> list[Terms]:
        return [ticket.terms for ticket in self.tickets]

    @property
    def contracts(self) -> list[str]:
        return [ticket.terms.contract for ticket in self.tickets]


class Deferred(Enum):
    """Why an order was left out of a shared transaction. It gets one of its own, which may wait."""

    ACCOUNT_BUSY = auto()
    """Another transaction has the account, or an earlier order of this batch does."""
    MEMBER_LIMIT = auto()
    """A member-wide position limit may be near, so every account's lots must be counted."""
    FAULT = auto()
    """The shared transaction failed. If it did commit, the client order id finds the order again."""


def place(placement: Placement) -> list[Order]:
    # A caller's own transaction could still be rolled back, so it carries nobody else's order.
    outcome = _place_alone(placement) if connection.in_atomic_block else _group.submit(placement)
    if isinstance(outcome, Deferred):
        outcome = _place_alone(placement)
    if isinstance(outcome, Refusal):
        raise outcome
    raise_if_denied(outcome)
    return outcome


def place_together(placements: Sequence[Placement]) -> list[Outcome | Deferred]:
    """One transaction that waits for no account. Returns what became of each placement."""
    firsts = {each.account_id: each for each in reversed(placements)}
    try:
        outcomes = _place_on_free_accounts([each for each in placements if firsts[each.account_id] is each])
    except Exception as error:
        log.warning("%s orders are placed one by one, after %r", len(placements), error)
        return [Deferred.FAULT] * len(placements)
    return [
        outcomes[each.account_id] if firsts[each.account_id] is each else Deferred.ACCOUNT_BUSY
        for each in placements
    ]


def _place_on_free_accounts(placements: list[Placement]) -> dict[int, Outcome | Deferred]:
    outcomes: dict[int, Outcome | Deferred] = {each.account_id: Deferred.ACCOUNT_BUSY for each in placements}
    with locked_if_free(outcomes) as accounts:
        free = [each for each in placements if each.account_id in accounts]
        context = PreTradeContext(accounts.values(), [code for each in free for code in each.contracts])
        context.claim_member_room(terms for each in free for terms in each.terms)
        limited = {each.account_id for each in free if context.has_member_limit(each.terms)}
        outcomes.update(dict.fromkeys(limited, Deferred.MEMBER_LIMIT))
        outcomes.update(_enter([each for each in free if each.account_id not in limited], context))
    return outcomes


def _place_alone(placement: Placement) -> Outcome:
    with locked(placement.account_id) as account:
        return _enter([placement], PreTradeContext([account], placement.contracts))[account.id]


def count(accounts: Sequence[Account]) -> Mapping[str, Refusal]:
    """Count one order or amendment against each rate limit. Returns the refusals, by account number."""
    numbers = [account.number for account in accounts]
    return rate_limits.count_each(what="orders", whos=numbers, per_minute=settings.ORDERS_PER_MINUTE)


def _enter(placements: list[Placement], context: PreTradeContext) -> dict[int, Outcome]:
    """Check and record them, on locked accounts, at most one for each. Returns the outcomes by account."""
    if not placements:
        return {}
    earlier = idempotency.made_before([(each.account_id, t.key) for each in placements for t in each.tickets])
    too_many = count(
        [context.account(each.account_id) for each in placements if each.account_id not in earlier]
    )
    outcomes: dict[int, Outcome] = {}
    new: list[list[Order]] = []
    for account_id, tickets, by in placements:
        account = context.account(account_id)
        try:
            if (orders := earlier.get(account_id)) is not None:
                idempotency.check_repeat(orders, tickets)
            elif account.number in too_many:
                raise too_many[account.number]
            else:
                checks = [context.prepare_ticket(account, ticket) for ticket in tickets]
                orders = to_orders(tickets, checks, by, paired=len(tickets) == 2)
                if orders[0].is_open and any(check.closing and check.others for check in checks):
                    giving_way.record(orders, checks, paired=len(tickets) == 2)
                else:
                    new.append(orders)
            outcomes[account_id] = orders
        except Unavailable:  # It has ended the transaction.
            raise
        except Refusal as refusal:
            outcomes[account_id] = refusal
    lifecycle.record_all([order for orders in new for order in orders])
    for orders in new:
        if len(orders) == 2:
            lifecycle.pair(*orders)
    return outcomes


_group = GroupCommit[Placement, Outcome | Deferred](place_together)
