"""The promises about exits that hold whenever an account is at rest. A finding starts with its name.

Positions and working orders are taken from the exchange's record, not the portal's.
"""

from collections import Counter
from datetime import datetime

from accounts.core.db.prepared import prepared
from accounts.customers.models import Account
from accounts.notices.models import Notice
from trading.orders.models import Instruction, Order
from trading.orders.terms import OrderType
from trading.risk.models import ForcedClose, MarginCall

# Prepared, since they run after every act of thousands of seeds.
_status = prepared(lambda id_: Account.objects.filter(id=id_).values_list("status", flat=True))
_orders = prepared(lambda id_: Order.objects.filter(account=id_))
_requests = prepared(
    lambda id_: Instruction.objects.filter(order__account=id_).values_list("order", "ask", "ref", "by")
)
_notices = prepared(lambda id_: Notice.objects.filter(account=id_).order_by("id"))
_deadlines = prepared(
    lambda id_: MarginCall.objects.filter(account=id_).values_list("closes_from", flat=True)
)
_closes_done = prepared(lambda id_: ForcedClose.objects.filter(account=id_, status="done").values_list("id"))


class Record:
    """One account at one moment: its tickets at the exchange, and its rows in the portal."""

    def __init__(self, account, tickets):
        self.id, self.tickets, self.net = account.id, tickets, position(tickets)
        self.orders = {order.id: order for order in _orders(account.id)}
        self.requests, self.notices = _requests(account.id), _notices(account.id)


def position(tickets):
    return sum(t.terms.side.sign * trade.quantity for t in tickets for trade in t.unreversed_trades)


def stop_cover(record):
    """The lots of the position that working stops would close."""
    stops = (
        t.unfilled for t in record.tickets if t.terms.type.has_stop and t.terms.side.sign * record.net < 0
    )
    return min(abs(record.net), sum(stops))


def exits_follow(record, set_by_owner=()):
    """`set_by_owner` has exits that their owner changed. One that still waited leaves no request."""
    by_ref = {ref: record.orders[order] for order, ask, ref, _ in record.requests if ask == "new"}
    own = [(ticket, by_ref[ticket.refs[0]]) for ticket in record.tickets if ticket.refs[0] in by_ref]
    if excess := _beyond_position(record.net, [ticket for ticket, order in own if order.closing]):
        yield f"follow: closing orders exceed the position: {excess}"
    entered, exited = Counter(), Counter()
    for ticket, order in own:
        entered[order.id] += sum(trade.quantity for trade in ticket.trades)
        if order.parent_id:
            exited[order.parent_id, order.type] += ticket.filled + ticket.unfilled
    amended = (record.orders[order] for order, ask, _, by in record.requests if ask == "amend" and by)
    amended_by_owner = {(order.parent_id, order.type) for order in (*amended, *set_by_owner)}
    for (entry, kind), lots in exited.items():
        if lots > entered[entry] and (entry, kind) not in amended_by_owner:
            yield f"follow: the {kind} exits of order {entry} are for {lots} lots, more than it filled"


def protection_lasts(before, after):
    """Across an act by which the owner did not ask for less."""
    if before.net * after.net <= 0:
        return
    seen = {ticket.id: len(ticket.trades) for ticket in before.tickets}
    new = [
        (t, trade) for t in after.tickets for trade in t.trades[seen.get(t.id, 0) :] if not trade.refers_to
    ]
    closed = [(t.terms.type, trade.quantity) for t, trade in new if t.terms.side.sign * before.net < 0]
    by_exits = sum(lots for kind, lots in closed if kind is not OrderType.MARKET)
    least_held = min(abs(before.net) - sum(lots for _, lots in closed), abs(after.net))
    due = min(stop_cover(before) - by_exits, least_held)
    is_told = any("unprotected" in notice.values for notice in after.notices[len(before.notices) :])
    kept = sum(o.quantity for o in after.orders.values() if (o.status, o.type) == ("waiting", "stop"))
    if stop_cover(after) + kept < due and not is_told:
        yield f"protection: stops cover {stop_cover(after)} lots, not {due}, unannounced"


def nothing_opens(record, figures):
    is_short = figures.margin_level in ("cancel", "liquidate") or (not record.net and figures.equity < 0)
    may_open = not is_short and _status.first(record.id) == "active"
    if not may_open and (excess := _beyond_position(record.net, record.tickets)):
        yield f"no opening: an account that may not open has {excess}"


def closes_are_announced(record):
    notices = record.notices
    named = [(n.time, datetime.fromisoformat(n.values["closes"])) for n in notices if "closes" in n.values]
    for deadline in filter(None, _deadlines(record.id)):
        if not any(closes == deadline or closes <= told_at for told_at, closes in named[-1:]):
            yield f"announced: the deadline {deadline} was not told"
    for order in (each for each in record.orders.values() if each.origin == "liquidation"):
        if not any(told_at <= order.time and closes <= order.time for told_at, closes in named):
            yield f"announced: order {order.id} came before any time that was told"
    whole = [
        n for n in notices if {"prices", "pnl"} <= n.values.keys() and n.values.keys() & {"left", "balance"}
    ]
    if len(whole) != len(_closes_done(record.id)):
        yield "announced: a forced close has no notice of its prices, its loss and what is left"


def endings_are_told(record, asked):
    """`asked` has the ids of the orders that their owner asked to cancel."""
    told = {notice.values.get("order") for notice in record.notices if notice.kind != "fill"}
    for order in record.orders.values():
        is_ended = order.status in ("cancelled", "rejected", "expired")
        # A take-profit may still be giving way to a market order that rests.
        may_return = order.type == "limit" and order.full_quantity is not None
        if not is_ended or may_return or order.id in asked or order.origin == "liquidation":
            continue
        needs_no_notice = order.time_in_force in ("ioc", "fok") or order.id in told
        if not order.reason or not (needs_no_notice or (order.partner and order.partner.fills.exists())):
            yield f"told: order {order.id} is {order.status} ({order.end_cause}), and nobody was told why"


def _beyond_position(net, tickets):
    """Stops and limit orders are counted apart, since one price cannot reach both."""
    lots = Counter()
    for ticket in tickets:
        lots[ticket.terms.side, ticket.terms.type.has_stop] += ticket.unfilled
    return {key: count for key, count in lots.items() if count > max(0, -key[0].sign * net)}
