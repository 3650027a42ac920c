"""Amending an order, with what that means for its partner and for the position's other exits."""

from dataclasses import replace

from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders import lifecycle, reasons
from trading.orders.entry import giving_way, intent, rules
from trading.orders.entry.context import prepare_check
from trading.orders.exits import linked
from trading.orders.messages import RequestType
from trading.orders.models import Order
from trading.orders.terms import Bracket, Terms


def amend(account: Account, order: Order, terms: Terms, by: User) -> None:
    """Check the new terms and ask for them, on a locked account."""
    bracket = Bracket(take_profit=order.take_profit, stop_loss=order.stop_loss)
    check = prepare_check(account, terms, bracket, amending=order)
    was = check.standing or order.terms
    only_smaller = terms.quantity < was.quantity and replace(terms, quantity=was.quantity) == was
    if order.partner and order.partner.is_open and not only_smaller:
        if terms.quantity > was.quantity:
            raise reasons.PAIR_QUANTITY()
        if intent.can_both_trade(terms, lifecycle.wanted_terms(order.partner)):
            raise reasons.PAIR_OVERLAPS()
    rules.enforce(check, lowers_risk=only_smaller)
    if not only_smaller:
        giving_way.clear_the_way(check)
    order.closing = check.closing
    if terms.quantity != was.quantity:
        order.full_quantity = None
        if order.partner:
            lifecycle.pair(order, order.partner, lots=terms.quantity - order.filled_quantity)
    lifecycle.ask_change(account, order, RequestType.AMEND, terms, by)
    if order.closing or order.partner:
        linked.trim(account, order.contract, first=[order.id])
