"""Booking a fill, on a locked account."""

from dataclasses import replace

from accounts.customers.locking import announce
from accounts.customers.models import Account
from trading.markets.selectors import rulebook
from trading.orders import life, states
from trading.orders.messages import Ask, Execution, Report
from trading.orders.models import Fill, Order
from trading.orders.terms import Side
from trading.positions import services as positions


def book(account: Account, order: Order, report: Report, execution: Execution) -> bool:
    """Book it unless it already is, by the exchange's id. The caller stores the order."""
    if order.fills.filter(execution_id=execution.id).exists():
        return False
    rules = rulebook()
    contract = rules.contract(report.contract)
    trade_date = execution.trade_date or rules.trade_date(contract.product, execution.time)
    fee = rules.fee(contract.product, trade_date)
    lots = report.side.sign * execution.quantity
    fill = Fill.objects.create(
        account=account,
        order=order,
        execution_id=execution.id,
        contract=contract.code,
        side=report.side,
        quantity=execution.quantity,
        price=execution.price,
        time=execution.time,
        trade_date=trade_date,
        currency=contract.product.currency,
        realized_pnl=positions.trade(account, contract, lots=lots, price=execution.price),
        fee=fee.total * execution.quantity,
        exchange_fee=fee.exchange * execution.quantity,
    )
    announce(account, "fill", fill.id)
    order.filled_quantity += execution.quantity
    order.filled_value += execution.quantity * execution.price
    return True


def shrink_closing_orders(account: Account, contract: str) -> None:
    """An order taken without margin because it closed must not open the opposite position.

    The oldest keep their lots; the rest are amended down or cancelled.
    """
    closing = Order.objects.filter(account=account, contract=contract, status__in=states.OPEN, closing=True)
    orders = list(closing.exclude(pending_change=Ask.CANCEL).order_by("id"))
    if not orders:
        return
    net = positions.net_lots(account, contract)
    closable = {side: max(0, -side.sign * net) for side in Side}
    for order in orders:
        wanted = life.wanted_terms(order)
        unfilled = max(0, wanted.quantity - order.filled_quantity)
        allowed = min(unfilled, closable[wanted.side])
        closable[wanted.side] -= allowed
        if allowed < unfilled:
            smaller = replace(wanted, quantity=order.filled_quantity + allowed)
            ask, terms = (Ask.AMEND, smaller) if allowed else (Ask.CANCEL, wanted)
            life.ask_change(account, order, ask, terms, by=None)
