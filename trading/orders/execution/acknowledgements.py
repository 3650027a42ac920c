"""Taking in, all at once, the commonest answers: those that say only that an order is working."""

from collections.abc import Mapping

from django.utils import timezone

from accounts.core.db import bulk
from accounts.customers.locking import announce
from accounts.customers.models import Account
from trading.markets.selectors import rulebook
from trading.orders import lifecycle
from trading.orders.execution import restatements
from trading.orders.messages import Answer, ExchangeStatus, Report, RequestType
from trading.orders.models import Instruction, Order
from trading.orders.states import Event, Status

State = Instruction.State


def take(
    answers: list[Answer], by_ref: Mapping[str, Instruction], accounts: Mapping[int, Account]
) -> list[Answer]:
    """On locked accounts. Returns the other answers.

    These bear on no other order, so they can go first, but not ahead of an answer about their own.
    """
    rest, heard_of, acknowledged = [], set[int](), []
    for answer in answers:
        instruction = by_ref[answer.ref]
        order, account = instruction.order, accounts[instruction.order.account_id]
        state = (instruction.state, order.status)
        if order.id in heard_of or not (isinstance(answer, Report) and _is_plain(answer, account, order)):
            rest.append(answer)
        elif instruction.ask == RequestType.NEW and state == (State.SENT, Status.PENDING):
            instruction.state, instruction.answered_at = State.ACCEPTED, timezone.now()
            order.exchange_order_id = answer.exchange_order_id
            lifecycle.move(account, order, Event.WORKING)
            announce(account, "order", order.id)
            acknowledged.append(instruction)
        elif state != (State.ACCEPTED, Status.WORKING):  # That is no news, and follows every logon.
            rest.append(answer)
        heard_of.add(order.id)
    bulk.update(acknowledged, "state", "answered_at")
    bulk.update([each.order for each in acknowledged], "status", "exchange_order_id")
    return rest


def _is_plain(report: Report, account: Account, order: Order) -> bool:
    return (
        report.status is ExchangeStatus.WORKING
        and not (report.execution or report.filled_quantity or order.pending_change or order.is_exit)
        and not (order.reversed_quantity or restatements.stated_terms(order, report))
        and report.account in ("", account.exchange_id)
        and (report.contract, report.side) == (rulebook().contract(order.contract).symbol, order.side)
    )
