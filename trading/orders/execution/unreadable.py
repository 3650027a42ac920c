"""Breaks for messages that could not be read or booked. Each names its order and account if it can."""

from collections.abc import Sequence

from accounts.customers.models import Account
from trading.orders.breaks import open_break
from trading.orders.execution import matching
from trading.orders.messages import Answer, Report
from trading.orders.models import Break, Order


def report(
    text: str, cause: str, refs: Sequence[str], exchange_order_id: str = "", account: str = ""
) -> None:
    # PostgreSQL takes no NUL, and one may be why the message could not be booked.
    *refs, exchange_order_id, account = (
        each.replace("\0", "") for each in (*refs, exchange_order_id, account)
    )
    order = Order.objects.filter(instructions__ref__in=refs).first()
    order = order or matching.with_exchange_id(exchange_order_id, account).first()
    owner = Account.objects.exclude(exchange_id="").filter(exchange_id=account).first()
    open_break(Break.Kind.UNREADABLE, text, order, cause=cause, account_id=owner.id if owner else None)


def report_answer(answer: Answer) -> None:
    if isinstance(answer, Report):
        cause = f"{answer.ref} {answer.execution and answer.execution.id}"
        report(
            str(answer), cause, [answer.ref, answer.previous_ref], answer.exchange_order_id, answer.account
        )
    else:
        report(str(answer), str(answer), [answer.ref])
