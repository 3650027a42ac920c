"""Rebuilding every balance, position and statement from the ledger and the fills, to find where they differ.

Each table is read once, in the order of the accounts, so only one account's history is in memory at a time.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby, pairwise, repeat
from operator import attrgetter
from typing import Any

from django.db.models import F, Q, QuerySet, Sum, Value
from django.db.models.functions import Coalesce

from accounts.core.db.snapshot import snapshot
from accounts.core.money import spell
from accounts.customers.models import Account
from accounts.funding.deposit_moves import net_moved
from accounts.funding.models import Adjustment, Deposit, Withdrawal
from accounts.ledger.models import Entry, Posting
from accounts.onboarding.models import Arrival
from trading.fees.models import PostedCharge
from trading.markets.selectors import rulebook
from trading.orders.models import Fill, Order
from trading.positions.fifo import Lots
from trading.positions.models import Position
from trading.positions.replay import Replay
from trading.risk.models import GoodsDelivery
from trading.settlement.models import Statement
from trading.settlement.realized import Traded
from trading.settlement.statement_proof import Moved, Proof, Stated

Totals = QuerySet[Any, tuple[int, int]]
"""An amount for each account's id."""


def differences() -> Iterator[str]:
    """As of one moment, so that it can run while customers trade."""
    with snapshot():
        yield from _entries()
        yield from _cash()
        yield from _trading()
        yield from _orders()


def _entries() -> Iterator[str]:
    for id_, total in Posting.objects.values_list("entry").annotate(total=Sum("amount")).exclude(total=0):
        yield f"ledger entry {id_}: its postings add up to {total}, not 0"


def _cash() -> Iterator[str]:
    def totals(rows: QuerySet[Any], amount: str, sign: int = 1) -> Totals:
        summed: Totals = rows.values_list("account").annotate(total=Sum(amount) * sign)
        return summed.order_by("account")

    postings = Posting.objects.exclude(account=None)
    yield from _compare(
        "cash", Account.objects.values_list("id", "cash").order_by("id"), totals(postings, "amount")
    )
    returned = Withdrawal.objects.filter(status=Withdrawal.Status.RETURNED)
    sources = {
        Entry.Kind.DEPOSIT: totals(Deposit.objects.all(), "amount"),
        Entry.Kind.DEPOSIT_MOVED: net_moved(),
        Entry.Kind.WITHDRAWAL: totals(
            Withdrawal.objects.filter(status=Withdrawal.Status.PAID) | returned, "amount", -1
        ),
        Entry.Kind.RETURNED: totals(returned, "amount"),
        Entry.Kind.ADJUSTMENT: totals(Adjustment.objects.all(), "amount"),
        Entry.Kind.FEES: totals(Fill.objects.exclude(posted_on=None), "fee", -1),
        Entry.Kind.TAXES: totals(Fill.objects.exclude(posted_on=None), "tax", -1),
        Entry.Kind.CHARGE: totals(PostedCharge.objects.all(), "amount", -1),
        Entry.Kind.DELIVERY: totals(GoodsDelivery.objects.all(), "amount"),
        Entry.Kind.MOVED_IN: totals(Arrival.objects.all(), "cash"),
        Entry.Kind.REALIZED_PNL: totals(Statement.objects.all(), "realized_pnl"),
    }
    for kind, recorded in sources.items():
        yield from _compare(f"{kind} total", recorded, totals(postings.filter(entry__kind=kind), "amount"))


def _compare(what: str, recorded: Totals, posted: Totals) -> Iterator[str]:
    for account_id, sides in _by_account(recorded, posted):
        ours, ledger = (sum(total for (total,) in side) for side in sides)
        if ours != ledger:
            yield f"{_number(account_id)}: {what} is {ours}, the ledger gives {ledger}"


def _trading() -> Iterator[str]:
    proof = Proof()
    postings = Posting.objects.exclude(account=None).values_list("account", "entry__book_date", "entry__kind")
    tables = (
        Fill.objects.annotate(owner=F("account"), day=Coalesce("posted_on", Value(date.max))).values_list(
            "owner", *Traded._fields
        ),
        Position.objects.values_list("account", "contract", "lots", "cost", "queue"),
        Statement.objects.values_list("account", *Stated._fields),
        postings.annotate(Sum("amount")),
    )
    for account_id, (rows, held, stated, moved) in _by_account(
        *(each.order_by("account") for each in tables)
    ):
        fills = sorted(map(Traded._make, rows))
        posted = [fill for fill in fills if fill.day < date.max]
        for finding in (
            *_positions(fills, held),
            *proof.differences(map(Stated._make, stated), posted, map(Moved._make, moved)),
        ):
            yield f"{_number(account_id)}: {finding}"


def _positions(fills: list[Traded], held: list[Any]) -> Iterator[str]:
    tapes = defaultdict[str, Replay](Replay)
    for contract, own in groupby(sorted(fills, key=attrgetter("contract")), attrgetter("contract")):
        yield from _realized(list(own), tapes[contract])
    rebuilt = {contract: tape.open_lots for contract, tape in tapes.items()}
    for contract, net, cost, queue in held:
        lots, queued = (
            rebuilt.pop(contract, []),
            [Lots(quantity, Decimal(price)) for quantity, price in queue],
        )
        expected = (
            lots,
            sum(each.quantity for each in lots),
            sum(each.quantity * each.price for each in lots),
        )
        if (queued, net, cost) != expected:
            stored = f"{net:+} costing {spell(cost)} ({_spell(queued)})"
            yield f"{contract} is {stored}, the fills give {_spell(lots)}"
    for contract, lots in rebuilt.items():
        if lots:
            yield f"{contract} is flat, the fills give {_spell(lots)}"


def _realized(fills: list[Traded], tape: Replay) -> Iterator[str]:
    """Of one contract. Where the close put its fills in the order of their days, only the total is fixed."""
    contract = rulebook().contract(fills[0].contract)
    booked = [fill.realized_pnl for fill in fills]
    replayed = [tape.play(fill.trade) * contract.product.point_value for fill in fills]
    if sum(booked) == sum(replayed) and any(first.day > then.day for first, then in pairwise(fills)):
        return
    for fill, realized in zip(fills, replayed, strict=True):
        if realized != fill.realized_pnl:
            yield f"fill {fill.id} realised {spell(fill.realized_pnl)}, not {spell(realized)}"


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


def _by_account(*tables: QuerySet[Any, Any]) -> Iterator[tuple[int, list[list[Any]]]]:
    """Each account's rows of every table. A table's first column is the account's id, and sorts it."""
    numbered = (zip(table.iterator(), repeat(number)) for number, table in enumerate(tables))

    def account_of(item: tuple[Any, int]) -> int:
        return int(item[0][0])

    for account_id, rows in groupby(heapq.merge(*numbered, key=account_of), account_of):
        found: list[list[Any]] = [[] for _ in tables]
        for row, number in rows:
            found[number].append(row[1:])
        yield account_id, found


def _number(account_id: int) -> str:
    return Account.objects.get(id=account_id).number


def _spell(lots: Iterable[Lots]) -> str:
    return ", ".join(f"{each.quantity:+} at {spell(each.price)}" for each in lots) or "nothing"
