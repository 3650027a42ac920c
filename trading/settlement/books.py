"""Rebuilding every balance and position from the ledger and the fills, to find where they differ."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from django.db.models import F, Q, QuerySet, Sum

from accounts.core.db.snapshot import snapshot
from accounts.core.money import spell
from accounts.customers.models import Account
from accounts.funding.models import Adjustment, Deposit, Withdrawal
from accounts.ledger.models import Entry, Posting
from accounts.onboarding.models import Arrival
from trading.markets.selectors import rulebook
from trading.orders.models import Fill, Order
from trading.positions.fifo import Lots
from trading.positions.models import Position
from trading.positions.replay import Replay
from trading.risk.models import GoodsDelivery
from trading.settlement.models import Statement


def differences() -> Iterator[str]:
    """As of one moment, so that it can run while customers trade."""
    with snapshot():
        yield from _entries()
        yield from _cash()
        yield from _positions()
        yield from _orders()


def _entries() -> Iterator[str]:
    for id_, total in Posting.objects.values_list("entry").annotate(total=Sum("amount")).exclude(total=0):
        yield f"ledger entry {id_}: its postings add up to {total}, not 0"


def _cash() -> Iterator[str]:
    def totals(rows: QuerySet[Any], amount: str, sign: int = 1) -> dict[str, int]:
        return {n: sign * total for n, total in rows.values_list("account__number").annotate(Sum(amount))}

    postings = Posting.objects.exclude(account=None)
    yield from _compare(
        "cash", dict(Account.objects.values_list("number", "cash")), totals(postings, "amount")
    )
    returned = Withdrawal.objects.filter(status=Withdrawal.Status.RETURNED)
    sources = {
        Entry.Kind.DEPOSIT: totals(Deposit.objects.all(), "amount"),
        Entry.Kind.WITHDRAWAL: totals(
            Withdrawal.objects.filter(status=Withdrawal.Status.PAID) | returned, "amount", -1
        ),
        Entry.Kind.RETURNED: totals(returned, "amount"),
        Entry.Kind.ADJUSTMENT: totals(Adjustment.objects.all(), "amount"),
        Entry.Kind.FEES: totals(Fill.objects.exclude(posted_on=None), "fee", -1),
        Entry.Kind.TAXES: totals(Fill.objects.exclude(posted_on=None), "tax", -1),
        Entry.Kind.DELIVERY: totals(GoodsDelivery.objects.all(), "amount"),
        Entry.Kind.MOVED_IN: totals(Arrival.objects.all(), "cash"),
        Entry.Kind.REALIZED_PNL: totals(Statement.objects.all(), "realized_pnl"),
    }
    for kind, recorded in sources.items():
        yield from _compare(f"{kind} total", recorded, totals(postings.filter(entry__kind=kind), "amount"))


def _compare(what: str, recorded: Mapping[str, int], posted: Mapping[str, int]) -> Iterator[str]:
    for number in sorted({*recorded, *posted}):
        if recorded.get(number, 0) != posted.get(number, 0):
            yield f"{number}: {what} is {recorded.get(number, 0)}, the ledger gives {posted.get(number, 0)}"


def _positions() -> Iterator[str]:
    tapes = defaultdict[tuple[str, str], Replay](Replay)
    for fill in Fill.objects.annotate(number=F("account__number")).order_by("id").iterator():
        points = tapes[fill.number, fill.contract].play(fill.trade)
        realized = points * rulebook().contract(fill.contract).product.point_value
        if realized != fill.realized_pnl:
            yield f"{fill.number}: fill {fill.id} realised {spell(fill.realized_pnl)}, not {spell(realized)}"

    rebuilt = {key: tape.open_lots for key, tape in tapes.items()}
    for position in Position.objects.annotate(number=F("account__number")).iterator():
        lots = rebuilt.pop((position.number, position.contract), [])
        expected = (
            lots,
            sum(each.quantity for each in lots),
            sum(each.quantity * each.price for each in lots),
        )
        if (position.open_lots, position.lots, position.cost) != expected:
            held = f"{position.lots:+} costing {spell(position.cost)} ({_spell(position.open_lots)})"
            yield f"{position.number}: {position.contract} is {held}, the fills give {_spell(lots)}"
    for (number, contract), lots in rebuilt.items():
        if lots:
            yield f"{number}: {contract} is flat, the fills give {_spell(lots)}"


def _orders() -> Iterator[str]:
    reversal = Q(fills__reverses__isnull=False)
    orders = Order.objects.annotate(
        standing=F("filled_quantity") - F("reversed_quantity"),
        booked=Sum("fills__quantity", filter=~reversal, default=0)
        - Sum("fills__quantity", filter=reversal, default=0),
    )
    wrong = orders.exclude(standing=F("booked"))
    for number, id_, filled, booked in wrong.values_list("account__number", "id", "standing", "booked"):
        yield f"{number}: order {id_} has {filled} lots filled, its fills give {booked}"


def _spell(lots: Iterable[Lots]) -> str:
    return ", ".join(f"{each.quantity:+} at {spell(each.price)}" for each in lots) or "nothing"
