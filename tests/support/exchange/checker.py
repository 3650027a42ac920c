"""Compares what customers are shown with the exchange's own record, by arithmetic of its own."""

from collections import Counter
from fractions import Fraction

VND_PER_POINT, FEE = 50 * 26_100, 350_000


def disagreements(tickets, *, orders, fills, position, equity, cash, mark):
    """For one account that trades corn. `orders` and `fills` are as the API gives them, and each order
    also has `refs`: the ids under which it was ever sent as a new order."""
    found, at_exchange = [], {ticket.refs[0]: ticket for ticket in tickets}
    for order in orders:
        mine = [at_exchange.pop(ref) for ref in order["refs"] if ref in at_exchange]
        booked = Counter()
        for fill in (each for each in fills if each["order"] == order["id"]):
            booked[Fraction(fill["price"])] += fill["quantity"] * (-1 if fill["kind"] == "reversal" else 1)
        ours = (
            order["status"],
            order["quantity"],
            order["filled_quantity"],
            {p: n for p, n in booked.items() if n},
        )
        if len(mine) > 1:
            found.append(f"order {order['id']} was doubled")
        elif not mine and (order["status"] not in ("denied", "cancelled") or booked):
            found.append(f"order {order['id']} is {order['status']}, and the exchange does not have it")
        elif mine and ours != (theirs := _view(mine[0])):
            found.append(f"order {order['id']} is {ours}, and at the exchange {theirs}")
        elif order["status"] == "working" and _price(order["limit_price"]) != _price(
            mine[0].terms.limit_price
        ):
            found.append(f"order {order['id']} works at another price than at the exchange")
        if order["pending_change"]:
            found.append(f"order {order['id']} still waits for a change")
    found += [f"order {ticket.id} of the exchange was lost" for ticket in at_exchange.values()]

    trades = [
        (trade.quantity * (1 if ticket.terms.side == "buy" else -1), Fraction(trade.price))
        for ticket in tickets
        for trade in ticket.unreversed_trades
    ]
    lots = sum(count for count, _ in trades)
    worth = cash + sum(
        count * (Fraction(mark) - price) * VND_PER_POINT - abs(count) * FEE for count, price in trades
    )
    if (position, equity) != (lots, worth):
        found.append(
            f"position and equity are {position} and {equity}, and by the exchange {lots} and {worth}"
        )
    return found


def _price(price):
    return None if price is None else Fraction(price)


def _view(ticket):
    traded = Counter()
    for trade in ticket.unreversed_trades:
        traded[Fraction(trade.price)] += trade.quantity
    return str(ticket.status), ticket.terms.quantity, sum(traded.values()), dict(traded)
