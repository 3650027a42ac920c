"""The promises about exits that hold whenever an account is at rest. A finding starts with its name.

Positions and working orders are taken from the exchange's record, not the portal's.
"""

from collections import Counter
from datetime import datetime

from trading.orders.models import Instruction
from trading.risk.models import ForcedClose, MarginCall


def position(tickets):
    return sum(t.terms.side.sign * trade.quantity for t in tickets for trade in t.unreversed_trades)


def with_orders(account, tickets):
    """Each of the portal's tickets, with its order."""
    entries = Instruction.objects.filter(order__account=account, ask="new").select_related("order")
    orders = {each.ref: each.order for each in entries}
    return [(ticket, orders[ticket.refs[0]]) for ticket in tickets if ticket.refs[0] in orders]


def stop_cover(tickets):
    """The lots of the position that working stops would close."""
    net = position(tickets)
    stops = (t.unfilled for t in tickets if t.terms.type.has_stop and t.terms.side.sign * net < 0)
    return min(abs(net), sum(stops))


def exits_follow(account, tickets):
    own = with_orders(account, tickets)
    if excess := _beyond_position(position(tickets), [ticket for ticket, order in own if order.closing]):
        yield f"follow: closing orders exceed the position: {excess}"
    entered, exited = Counter(), Counter()
    for ticket, order in own:
        entered[order.id] += sum(trade.quantity for trade in ticket.trades)
        if order.parent_id:
            exited[order.parent_id, order.type] += ticket.filled + ticket.unfilled
    amended = Instruction.objects.filter(order__account=account, ask="amend", by__isnull=False)
    amended_by_owner = set(amended.values_list("order__parent", "order__type"))
    for (entry, kind), lots in exited.items():
        if lots > entered[entry] and (entry, kind) not in amended_by_owner:
            yield f"follow: the {kind} exits of order {entry} are for {lots} lots, more than it filled"


def nothing_opens(account, tickets, figures):
    account.refresh_from_db()
    net = position(tickets)
    is_short = figures.margin_level in ("cancel", "liquidate") or (not net and figures.equity < 0)
    if (is_short or account.status != "active") and (excess := _beyond_position(net, tickets)):
        yield f"no opening: an account that may not open has {excess}"


def closes_are_announced(account):
    notices = list(account.notice_set.order_by("id"))
    named = [(n.time, datetime.fromisoformat(n.values["closes"])) for n in notices if "closes" in n.values]
    for call in MarginCall.objects.filter(account=account, closes_from__isnull=False):
        if not any(closes == call.closes_from or closes <= told_at for told_at, closes in named[-1:]):
            yield f"announced: the deadline {call.closes_from} was not told"
    for order in account.order_set.filter(origin="liquidation"):
        if not any(told_at <= order.time and closes <= order.time for told_at, closes in named):
            yield f"announced: order {order.id} came before any time that was told"
    whole = [
        n for n in notices if {"prices", "pnl"} <= n.values.keys() and n.values.keys() & {"left", "balance"}
    ]
    if len(whole) != ForcedClose.objects.filter(account=account, status="done").count():
        yield "announced: a forced close has no notice of its prices, its loss and what is left"


def endings_are_told(account, asked):
    """`asked` has the ids of the orders that their owner asked to cancel."""
    told = {
        values.get("order")
        for values in account.notice_set.exclude(kind="fill").values_list("values", flat=True)
    }
    ended = account.order_set.filter(status__in=("cancelled", "rejected", "expired")).select_related(
        "partner"
    )
    # A take-profit may still be giving way to a market order that rests.
    ended = ended.exclude(type="limit", full_quantity__isnull=False)
    for order in ended.exclude(id__in=asked).exclude(origin="liquidation"):
        is_as_asked = order.time_in_force in ("ioc", "fok") or (
            order.partner and order.partner.fills.exists()
        )
        if not order.reason or not (is_as_asked or order.id in told):
            yield f"told: order {order.id} is {order.status} ({order.end_cause}), and nobody was told why"


def _beyond_position(net, tickets):
    """Stops and limit orders are counted apart, since one price cannot reach both."""
    lots = Counter()
    for ticket in tickets:
        lots[ticket.terms.side, ticket.terms.type.has_stop] += ticket.unfilled
    return {key: count for key, count in lots.items() if count > max(0, -key[0].sign * net)}
