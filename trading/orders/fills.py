"""Booking a fill, on a locked account."""

from accounts.customers.locking import announce
from accounts.customers.models import Account
from trading.markets.selectors import rulebook
from trading.orders.messages import Execution, Report
from trading.orders.models import Fill, Order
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
