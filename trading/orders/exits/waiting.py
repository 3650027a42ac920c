"""Sending the orders that wait: for the open, for the band, or for the close that a reversal begins with."""

import logging
from dataclasses import replace

from accounts.core import clock
from accounts.core.redis import presence
from accounts.core.refusals import Refusal
from accounts.customers.locking import locked_if_free
from accounts.customers.models import Account
from accounts.notices.causes import Cause
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders import lifecycle, reasons
from trading.orders.entry import giving_way, intent, rules
from trading.orders.entry.context import PreTradeCheck, PreTradeContext
from trading.orders.exits import endings, linked
from trading.orders.messages import RequestType
from trading.orders.models import UNSETTLED, Order
from trading.orders.states import Event, Status, WaitsFor
from trading.orders.terms import Bracket, OrderType, Side, TimeInForce
from trading.positions.services import net_lots

log = logging.getLogger(__name__)

_PASSING = {
    reason.code
    for reason in (
        reasons.EXCHANGE_UNAVAILABLE,
        reasons.STALE_PRICE,
        reasons.MARKET_CLOSED,
        reasons.MARKET_LOCKED,
        reasons.BEING_CLOSED,
    )
}
"""Refusals after which a queued order goes on waiting."""


def sweep() -> None:
    """Those that close go first. A sweep that is late or repeated does no harm."""
    _return_stops()
    orders = list(Order.objects.filter(status=Status.WAITING).order_by("-closing", "id"))
    if not orders or not presence.is_up(presence.LINK):
        return
    quotes = prices.latest({order.contract for order in orders})
    for order in orders:
        if _is_due(order, quotes.get(order.contract)):
            try:
                with locked_if_free([order.account_id]) as accounts:
                    for account in accounts.values():
                        _release(account, Order.objects.get(id=order.id))
            except Exception:  # One account's trouble must not keep the others' orders waiting.
                log.exception("Order %s could not be sent", order)


def _return_stops() -> None:
    """No report says that a market order has come to rest, so stops that gave way to one are looked at."""
    giving_way = Order.objects.filter(full_quantity__isnull=False, stop_price__isnull=False)
    for account_id, contract in set(giving_way.values_list("account", "contract")):
        with locked_if_free([account_id]) as accounts:
            for account in accounts.values():
                linked.trim(account, contract)


def after_close(account: Account, contract: str) -> None:
    """On a locked account whose market order has ended: a reversal goes on at once."""
    for order in Order.objects.filter(account=account, contract=contract, status=Status.WAITING):
        if order.waits_for == WaitsFor.CLOSE:
            _release(account, order)


def _is_due(order: Order, quote: Quote | None) -> bool:
    if order.waits_for == WaitsFor.CLOSE:
        return True
    market = rulebook().market(rulebook().contract(order.contract), quote, clock.now())
    if order.waits_for == WaitsFor.OPEN:
        is_priced = prices.is_fresh(quote) or (order.closing and order.type == OrderType.MARKET)
        return is_priced and market.phase.takes(order.type, order.time_in_force)
    if not (quote and prices.is_fresh(quote)):
        return False
    if not _is_passed(order, quote):
        return linked.can_be_sent(order.terms, quote)
    is_locked = market.band and intent.is_locked(quote, market.band, long=order.side == Side.SELL)
    return market.phase.trades and not is_locked


def _is_passed(order: Order, quote: Quote | None) -> bool:
    """Whether it is a stop-loss whose price the market reached while it waited."""
    if not order.closing or order.stop_price is None or quote is None or quote.mark is None:
        return False
    return Side(order.side).sign * (order.stop_price - quote.mark) <= 0


def _release(account: Account, order: Order) -> None:
    if order.status != Status.WAITING:
        return
    if order.waits_for == WaitsFor.CLOSE:
        in_contract = Order.objects.filter(UNSETTLED, account=account, contract=order.contract)
        if in_contract.filter(closing=True, type=OrderType.MARKET).exists():
            return
        if net_lots(account, order.contract) * Side(order.side).sign < 0:
            lifecycle.cancel(account, [order], None, Cause.NOT_CLOSED)
            return
    if _has_outlived(order):
        lifecycle.cancel(account, [order], None, Cause.EXPIRED)
        return
    quote = prices.latest([order.contract]).get(order.contract)
    is_passed = _is_passed(order, quote)
    if order.waits_for != WaitsFor.BAND and not is_passed:
        _check_again(account, order)
    else:
        order.waits_for = WaitsFor.BAND
        if not _is_due(order, quote):
            return
        _send(account, order, is_passed=is_passed)
    linked.trim(account, order.contract, first=[order.id])


def _has_outlived(order: Order) -> bool:
    if order.time_in_force == TimeInForce.GTC:
        return False
    rules, product = rulebook(), rulebook().contract(order.contract).product
    last_day = order.expire_date or rules.trade_date(product, order.time)
    return last_day < rules.trade_date(product, clock.now())


def _set_off(order: Order) -> None:
    """An exchange takes no stop that the market has passed, so it goes as the order that it would become."""
    order.stop_price = order.trail = None
    if order.type == OrderType.STOP:
        order.type, order.time_in_force, order.expire_date = OrderType.MARKET, TimeInForce.DAY, None
    else:
        order.type = OrderType.LIMIT


def _check_again(account: Account, order: Order) -> None:
    check = _as_if_new(account, order)
    try:
        rules.enforce(check)
    except Refusal as refusal:
        if refusal.code not in _PASSING or order.waits_for == WaitsFor.CLOSE:
            order.refusal, order.end_cause = [refusal.code, refusal.numbers], Cause.RECHECKED
            lifecycle.move(account, order, Event.UNSENT)
            lifecycle.store(account, order)
            endings.tell(account, order)
        return
    order.closing = check.closing
    if intent.waits_for_band(check):
        order.waits_for = WaitsFor.BAND
        lifecycle.store(account, order)
    else:
        giving_way.clear_the_way(check)
        _send(account, order)


def _as_if_new(account: Account, order: Order) -> PreTradeCheck:
    context = PreTradeContext([account], [order.contract])
    context.leave_out(account, [order.id, order.partner_id])
    bracket = Bracket(take_profit=order.take_profit, stop_loss=order.stop_loss)
    check = context.prepare_check(account, order.terms, bracket)
    return replace(check, closing=check.closing or order.closing)


def _send(account: Account, order: Order, *, is_passed: bool = False) -> None:
    """An exit goes as the portal's own request, which is never too late to send."""
    lifecycle.set_status(account, order, Status.PENDING)
    by = None if order.is_exit else order.placed_by
    if is_passed:
        _set_off(order)
    lifecycle.queue(order, RequestType.NEW, order.terms, by)
    lifecycle.store(account, order)
