"""Placing orders. Those that reach a process at the same time, for different accounts, share a transaction.

Each is still judged by itself under its account's lock, and answered only after the commit.
"""

import logging
from collections.abc import Mapping, Sequence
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
from trading.orders.entry import idempotency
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


def place(placement: Placement) -> list[Order]:
    # A caller's own transaction could still be rolled back, so it carries nobody else's order.
    outcome = None if connection.in_atomic_block else _convoy.join(placement)
    if outcome is None:
        with locked(placement.account_id) as account:
            outcome = _enter([placement], PreTradeContext([account], placement.contracts))[account.id]
    if isinstance(outcome, Refusal):
        raise outcome
    raise_if_denied(outcome)
    return outcome


def place_together(placements: Sequence[Placement]) -> list[Outcome | None]:
    """None for each that must be placed alone, because it would have to wait for something.

    After a fault that is all of them. Their keys make it safe even if the commit did go through.
    """
    firsts = {each.account_id: each for each in reversed(placements)}
    try:
        with locked_if_free(firsts) as accounts:
            free = [
                each for each in placements if firsts[each.account_id] is each and each.account_id in accounts
            ]
            context = PreTradeContext(accounts.values(), [code for each in free for code in each.contracts])
            context.claim_member_room(terms for each in free for terms in each.terms)
            outcomes = _enter([each for each in free if not context.has_member_limit(each.terms)], context)
    except Exception as error:
        log.warning("%s orders are placed one by one, after %r", len(placements), error)
        outcomes = {}
    return [outcomes.get(each.account_id) if firsts[each.account_id] is each else None for each in placements]


def count(accounts: Sequence[Account]) -> Mapping[str, Refusal]:
    """An order or an amendment for each. Returns the refusals, by account number."""
    numbers = [account.number for account in accounts]
    return rate_limits.count_each(what="orders", whos=numbers, per_minute=settings.ORDERS_PER_MINUTE)


def _enter(placements: list[Placement], context: PreTradeContext) -> dict[int, Outcome]:
    """At most one for each account."""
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
            if orders := earlier.get(account_id):
                idempotency.check_repeat(orders, tickets)
            elif account.number in too_many:
                raise too_many[account.number]
            else:
                checks = [context.prepare_check(account, ticket.terms, ticket.bracket) for ticket in tickets]
                new.append(orders := to_orders(tickets, checks, by))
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


_convoy = GroupCommit[Placement, Outcome](place_together)
