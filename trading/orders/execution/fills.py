"""Booking a fill, on a locked account."""

import secrets
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet

from accounts.core import clock
from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, prepared
from accounts.core.money import to_dong
from accounts.customers.locking import announce
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.fees.selectors import tariff_of
from trading.markets.contracts import Contract
from trading.markets.selectors import rulebook
from trading.orders import lifecycle
from trading.orders.exits import linked
from trading.orders.messages import Execution, Report
from trading.orders.models import Fill, Order
from trading.orders.states import Status
from trading.orders.terms import OrderType, Side, TimeInForce
from trading.positions import services as positions


def book(account: Account, order: Order, report: Report, execution: Execution) -> bool:
    """Book it unless it already is, by the exchange's id. The caller stores the order."""
    if (order.filled_quantity or order.restated_at) and _booked(order.id, execution.id):
        return False
    contract = rulebook().resolve(report.contract, execution.time)
    fill = _create(account, order, contract, report.side or order.terms.side, execution, charged=True)
    _tell(account, fill)
    return True


def book_off_screen(
    account: Account,
    contract: Contract,
    *,
    lots: int,
    price: Decimal,
    origin: Order.Origin,
    by: User | None,
    on: date | None = None,
) -> Fill:
    """Book signed `lots` by a trade that no FIX message reports. Only a quote order pays a fee (assumed)."""
    side, now, key = Side.BUY if lots > 0 else Side.SELL, clock.now(), secrets.token_hex(8)
    order = Order(
        client_order_id=f" {origin} {key}",  # No id that a client gives holds a space.
        origin=origin,
        placed_by=by,
        time=now,
        status=Status.FILLED,
        closing=origin != Order.Origin.MOVED_IN,
        contract=contract.code,
        side=side,
        type=OrderType.LIMIT,
        limit_price=price,
        time_in_force=TimeInForce.DAY,
        quantity=abs(lots),
    )
    lifecycle.record(account, order)
    execution = Execution(id=key, quantity=abs(lots), price=price, time=now, trade_date=on)
    fill = _create(account, order, contract, side, execution, charged=origin == Order.Origin.QUOTE)
    lifecycle.store(account, order)
    linked.trim(account, contract.code)
    if origin == Order.Origin.QUOTE:
        _tell(account, fill)
    return fill


@prepared
def _booked(order_id: Parameter, execution_id: Parameter) -> QuerySet[Fill, int]:
    trades = Fill.objects.filter(order=order_id, execution_id=execution_id, reverses=None)
    return trades.values_list("id", flat=True)


def _create(
    account: Account, order: Order, contract: Contract, side: Side, execution: Execution, *, charged: bool
) -> Fill:
    rules, product = rulebook(), contract.product
    trade_date = execution.trade_date or rules.trade_date(product, execution.time)
    fee = tariff_of(account).fee(rules, product, trade_date)
    charged_lots = execution.quantity if charged else 0
    fill = bulk.new(
        Fill,
        account=account,
        order=order,
        execution_id=execution.id,
        contract=contract.code,
        side=side,
        quantity=execution.quantity,
        price=execution.price,
        time=execution.time,
        trade_date=trade_date,
        currency=product.currency,
        realized_pnl=positions.trade(
            account, contract, lots=side.sign * execution.quantity, price=execution.price
        ),
        fee=fee.total * charged_lots,
        exchange_fee=fee.exchange * charged_lots,
        tax=rules.tax(product, trade_date, execution.price, fee.total) * charged_lots,
        locked_until=contract.prompt,
    )
    bulk.insert([fill])
    announce(account, "fill", fill.id)
    order.filled_quantity += execution.quantity
    order.filled_value += execution.quantity * execution.price
    return fill


def _tell(account: Account, fill: Fill) -> None:  # Art. 30, 36.4; Decree 158/2006, Art. 48
    kind = kinds.BOUGHT if fill.side == Side.BUY else kinds.SOLD
    told = {name: getattr(fill, name) for name in ("contract", "quantity", "price", "time")}
    rules = rulebook()
    product = rules.contract(fill.contract).product
    value = fill.quantity * fill.price * product.point_value
    told |= {
        "goods": f"{product.name_vi}\n{product.name_en}",
        "unit": product.quote_unit,
        "value": value,
        "currency": fill.currency,
        "value_vnd": to_dong(value * rules.rate(fill.currency, fill.trade_date).conversion),
        "fee": fill.fee,
        **({"tax": fill.tax} if fill.tax else {}),
    }
    notify(account, kind, order=fill.order_id, **told)
