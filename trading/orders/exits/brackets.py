"""Changing the take-profit and stop-loss that an open order will place when it fills."""

from dataclasses import replace
from decimal import Decimal

from accounts.core import clock
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders import lifecycle, reasons
from trading.orders.entry import placing, rules
from trading.orders.entry.context import prepare_check
from trading.orders.messages import RequestType
from trading.orders.models import BracketChange, Instruction, Order
from trading.orders.terms import Bracket

_RULES = (rules.account_may_trade, rules.prices_are_on_tick, rules.prices_are_in_band)


def change_bracket(*, account_id: int, order_id: int, by: User, **prices: Decimal | None) -> Order:
    """Give `take_profit`, `stop_loss` or both. None removes one. Lots that have filled keep their exits."""
    with locked(account_id) as account:
        order = Order.objects.get(account=account, id=order_id)
        if not order.is_open or order.pending_change == RequestType.CANCEL:
            raise reasons.ORDER_NOT_OPEN(order_status=order.status)
        changed = {name: price for name, price in prices.items() if price != getattr(order, name)}
        if not changed:
            return order
        if too_many := placing.count([account]):
            raise too_many[account.number]
        _check(account, order, Bracket(**changed))
        for name, price in changed.items():
            BracketChange.objects.create(
                order=order,
                exit=name,
                old_price=getattr(order, name),
                new_price=price,
                by=by,
                time=clock.now(),
            )
            setattr(order, name, price)
        lifecycle.store(account, order)
    return order


def _check(account: Account, order: Order, new: Bracket) -> None:
    """Nothing is sent until a fill, so a shut market or a link that is down is no bar."""
    if order.closing:
        raise reasons.BRACKET_ON_CLOSE()
    # Until the exchange has answered, the order may fill at its old price or at any that was asked for.
    asked = order.instructions.filter(ask=RequestType.AMEND, state__in=Instruction.LIVE)
    for terms in (order.terms, *(lifecycle.terms_of(order, each) for each in asked)):
        check = prepare_check(account, terms, new, amending=order)
        rules.bracket_surrounds_the_entry(check)
    priceless = replace(terms, limit_price=None, stop_price=None)  # Its own prices were checked when set.
    only_exits = replace(check, terms=priceless, standing=None, closing=False)
    for rule in rules.applicable(check, _RULES):
        rule(only_exits)
