"""Comparing a closed day with MXV's file of it. A difference becomes a break, and is never mended here."""

from collections import Counter
from datetime import date

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.money import spell
from accounts.core.refusals import Reason
from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders.breaks import open_break
from trading.orders.models import Break, Fill, Order
from trading.settlement.files import Lot, trade_lists
from trading.settlement.models import Reconciliation, Statement
from trading.settlement.statements import closed_days

DAY_NOT_CLOSED = Reason("day_not_closed", _("{day:date} has not closed yet."))


def compare(*, subject: str, trade_date: date, data: bytes, decimal_mark: str = "") -> Reconciliation:
    """The result, not saved."""
    if not closed_days().filter(trade_date=trade_date).exists():
        raise DAY_NOT_CLOSED(day=trade_date)
    of_trades = subject == Reconciliation.Subject.TRADES
    written, tally = trade_lists.read(data, trade_date, trades=of_trades, decimal_mark=decimal_mark)
    # MXV's file may name an account by our number or by its own id.
    named = Account.objects.filter(exchange_id__in={key.account for key in written})
    numbers, theirs = dict(named.values_list("exchange_id", "number")), Counter[Lot]()
    for key, lots in written.items():
        theirs[key._replace(account=numbers.get(key.account, key.account))] += lots
    ours = _trades(trade_date) if of_trades else _positions(trade_date)
    differences = [
        key._asdict()
        | {"price": None if key.price is None else spell(key.price), "ours": ours[key], "theirs": theirs[key]}
        for key in sorted({*ours, *theirs}, key=str)
        if ours[key] != theirs[key]
    ]
    return Reconciliation(
        trade_date=trade_date,
        subject=subject,
        rows=tally.taken,
        differences=differences,
        file=tally.to_json(),
    )


def reconcile(
    *, subject: str, trade_date: date, data: bytes, by: User, decimal_mark: str = ""
) -> Reconciliation:
    """Record the result, and open a break unless the file agrees."""
    done = compare(subject=subject, trade_date=trade_date, data=data, decimal_mark=decimal_mark)
    done.time, done.by = clock.now(), by
    with transaction.atomic():
        done.save()
        if not done.agrees:
            open_break(Break.Kind.RECONCILIATION, _evidence(done))
    return done


def _evidence(done: Reconciliation) -> str:
    lines = [
        " ".join(str(each) for each in row.values() if each not in ("", None)) for row in done.differences
    ]
    doubts = [each.detail for each in (*done.tally.warnings, *done.tally.faults)]
    return "\n".join([f"{done.trade_date} {done.subject}", *lines, *doubts])


def _trades(day: date) -> Counter[Lot]:
    """The day's trades as they now stand, even where they were corrected or moved on a later day."""
    not_traded = [Order.Origin.DELIVERY, Order.Origin.MOVED_IN, Order.Origin.ERROR]
    fills = Fill.objects.filter(trade_date=day, reverses=None, replaces=None).exclude(
        order__origin__in=not_traded
    )
    found, untouched = Counter[Lot](), fills.filter(reversal=None)
    for *key, lots in untouched.values_list("account__number", "contract", "side", "price", "quantity"):
        found[Lot(*key)] += lots
    for fill in fills.exclude(reversal=None):
        while hasattr(fill, "replacement"):
            fill = fill.replacement
        if holder := fill.correction.moved_to if hasattr(fill, "reversal") else fill.account:
            found[Lot(holder.number, fill.contract, fill.side, fill.price)] += fill.quantity
    return found


def _positions(day: date) -> Counter[Lot]:
    statements = Statement.objects.filter(trade_date=day).values_list("account__number", "positions")
    return Counter(
        {Lot(number, each["contract"]): each["quantity"] for number, held in statements for each in held}
    )
