"""Carrying out an account's forced closes, a step at a time, under its lock.

Each step works out afresh what is still to be closed, and sends nothing in a contract while an earlier
order in it may yet fill. So a partial fill, a rejection, a deposit or a restart can never make it close
more than it must. An order that is in doubt, or rests in the book, holds up no other contract.
"""

import logging
import secrets
from datetime import datetime, timedelta
from itertools import takewhile

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.redis import presence
from accounts.customers.locking import announce
from accounts.customers.models import Account
from accounts.notices.causes import Cause
from trading.fees.selectors import tariff_of
from trading.markets import prices
from trading.markets.selectors import rulebook
from trading.orders import doubts, lifecycle, states
from trading.orders.entry.intent import is_locked
from trading.orders.exits import linked
from trading.orders.messages import RequestType
from trading.orders.models import UNSETTLED, Instruction, Order
from trading.orders.terms import OrderType, Side, TimeInForce
from trading.orders.valuation.mark_to_market import MarkedPosition, Valuation
from trading.positions import services as positions
from trading.positions.liquidation import lots_to_close
from trading.positions.margin import Level
from trading.positions.open_lots import with_open_lots
from trading.risk import closed_notice, forced_quotes
from trading.risk.models import ForcedClose

log = logging.getLogger(__name__)

Ground, Obstacle, Status = ForcedClose.Ground, ForcedClose.Obstacle, ForcedClose.Status
RETRY = timedelta(seconds=2)
LONGEST_WAIT = timedelta(seconds=60)


def advance(valuation: Valuation) -> bool:
    """Returns whether a close is still under way."""
    account = valuation.account
    closes = list(ForcedClose.objects.filter(account=account, status__in=ForcedClose.ACTIVE).order_by("id"))
    unsettled = list(Order.objects.filter(UNSETTLED, account=account))
    in_doubt = list(doubts.orders_in_doubt(account_id=account.id)) if unsettled else []
    giving_way = Order.objects.filter(account=account, full_quantity__isnull=False)
    lending, trading = set(giving_way.values_list("contract", flat=True)), set[str]()
    for close in closes:
        own = list(close.orders.order_by("-id"))
        wanted, live = _wanted(close, valuation, own), [order for order in unsettled if order in own]
        was, close.next_try_at, close.obstacle = close.obstacle, clock.now() + RETRY, ""
        lifecycle.cancel(
            account, [o for o in live if o.is_open and o.contract not in wanted], None, Cause.FORCED_CLOSE
        )
        trading |= {order.contract for order in live}
        rivals = [o for o in unsettled if o.is_forced] if close.ground in ForcedClose.FOR_MARGIN else live
        if not (wanted or live):
            _finish(valuation, close, own)
        elif close.status == Status.AWAITING:
            close.next_try_at = clock.now() + LONGEST_WAIT
        elif all(order in in_doubt or _is_resting(order) for order in rivals):
            for position in (each for each in valuation.positions if each.contract in wanted):
                if obstacle := _obstacle(close, valuation, position, own):
                    _wait(close, obstacle, position, wanted[position.contract])
                else:
                    trading.add(position.contract)
                    _trade(account, close, position, wanted[position.contract], unsettled)
        else:
            trading |= lending & wanted.keys()
        if holding_up := [order for order in in_doubt if order.contract in wanted or order in live]:
            _raise_alarm(close, holding_up, was)
        close.save()
    positions.set_forced(account, trading)
    for contract in sorted(lending - trading):
        linked.trim(account, contract)
    return any(close.status in ForcedClose.ACTIVE for close in closes)


def _is_resting(order: Order) -> bool:
    """An exchange that protects market orders leaves in its book what it cannot fill near the price."""
    is_untouched = order.status == states.Status.WORKING and not order.pending_change
    return is_untouched and order.time + RETRY <= clock.now()


def _is_lost(order: Order) -> bool:
    return order.status == states.Status.UNKNOWN


def _raise_alarm(close: ForcedClose, in_doubt: list[Order], last_obstacle: str) -> None:
    """While the link is down, that is the cause."""
    if close.status == Status.RUNNING:
        close.obstacle = Obstacle.DOUBT if presence.is_up(presence.LINK) else Obstacle.LINK
    if close.obstacle == Obstacle.DOUBT != last_obstacle:
        orders = ", ".join(f"{order} in {order.contract}" for order in in_doubt)
        log.error("Forced close %s is held up by an order in doubt: %s", close, orders)


def _wanted(close: ForcedClose, valuation: Valuation, own: list[Order]) -> dict[str, int]:
    """Lots by contract. Until it has traded, a close under the liquidation level lapses above that level."""
    now = clock.now()
    if close.called_off:
        return {}
    if close.ground in ForcedClose.FOR_MARGIN:
        has_traded = any(order.filled_quantity for order in own)
        if (
            close.ground == Ground.MARGIN
            and not has_traded
            and valuation.figures.margin_level is not Level.LIQUIDATE
        ):
            return {}
        rules, tariff = rulebook(), tariff_of(valuation.account)
        charges = {
            each.contract: tariff.charges(
                rules, rules.contract(each.contract).product, book_date(now), each.mark
            )
            for each in valuation.positions
        }
        return lots_to_close(with_open_lots(valuation.book, account_id=close.account_id), charges)
    held = [each for each in valuation.positions if close.contract in ("", each.contract)]
    if close.ground == Ground.EXPIRY:
        spare = {
            each.contract: abs(each.quantity) - each.delivery_lots for each in held if each.close_out <= now
        }
    else:
        spare = {each.contract: abs(each.quantity) - close.keep_lots for each in held}
    return {contract: lots for contract, lots in spare.items() if lots > 0}


def _obstacle(close: ForcedClose, valuation: Valuation, position: MarkedPosition, own: list[Order]) -> str:
    contract, quote = (
        rulebook().contract(position.contract),
        prices.latest([position.contract]).get(position.contract),
    )
    market = rulebook().market(contract, quote, clock.now())
    if valuation.is_stale if close.ground in ForcedClose.FOR_MARGIN else position.stale:
        return Obstacle.STALE
    if not market.listed:
        return Obstacle.DELISTED if contract.product.expiry.is_cash_settled else Obstacle.QUOTE
    if not market.phase.trades:
        return Obstacle.SHUT
    if not presence.is_up(presence.LINK):
        return Obstacle.LINK
    if quote and market.band and is_locked(quote, market.band, long=position.quantity > 0):
        return Obstacle.LOCKED
    return Obstacle.REJECTED if clock.now() < _may_try_again_at(position.contract, own) else ""


def _may_try_again_at(contract: str, own: list[Order]) -> datetime:
    """Twice as long after each order in a row that filled nothing."""
    fruitless = list(takewhile(lambda o: not o.filled_quantity, (o for o in own if o.contract == contract)))
    if not fruitless:
        return clock.now() - RETRY
    return fruitless[0].time + min(RETRY * (1 << min(len(fruitless) - 1, 10)), LONGEST_WAIT)


def _wait(close: ForcedClose, obstacle: str, position: MarkedPosition, lots: int) -> None:
    product, now = rulebook().contract(position.contract).product, clock.now()
    if obstacle == Obstacle.QUOTE:
        forced_quotes.ask(close, position.contract, lots)
    is_long = obstacle in (Obstacle.QUOTE, Obstacle.DELISTED)
    again = (
        now + LONGEST_WAIT
        if is_long
        else min(max(now + RETRY, rulebook().next_open(product, now)), now + LONGEST_WAIT)
    )
    close.next_try_at = min(close.next_try_at, again) if close.obstacle else again
    close.obstacle = obstacle


def _make_room(account: Account, contract: str, lots: int) -> bool:
    """Exits shrink to the lots that will stay, and other orders end. Returns whether all that is done.

    A forced order that rests is re-priced in the same way: it is cancelled, and the rest goes at the market.
    """
    lifecycle.opening_orders(account)  # It marks as exits those that by now only close.
    unsettled = Order.objects.filter(UNSETTLED, account=account, contract=contract).order_by("id")
    for order in unsettled.filter(status__in=states.OPEN).exclude(pending_change=RequestType.CANCEL):
        if not order.is_exit:
            if not order.is_forced or _is_resting(order) or _is_lost(order):
                lifecycle.cancel(account, [order], None, Cause.FORCED_CLOSE)
        elif _is_lost(order) or order.instructions.filter(state=Instruction.State.REFUSED, by=None).exists():
            linked.suspend(account, order)
    linked.trim(account, contract, reserve=lots)
    return all(
        order.is_exit and not order.pending_change and order.reported_quantity <= order.filled_quantity
        for order in unsettled.all()
    )


def _trade(
    account: Account, close: ForcedClose, position: MarkedPosition, lots: int, unsettled: list[Order]
) -> None:
    if any(order.contract == position.contract for order in unsettled) and not _make_room(
        account, position.contract, lots
    ):
        return
    now = clock.now()
    policy = rulebook().policy(book_date(now), rulebook().contract(position.contract).product)
    order = Order(
        client_order_id=f" forced {close.id} {secrets.token_hex(8)}",
        origin=Order.Origin.EXPIRY if close.ground == Ground.EXPIRY else Order.Origin.LIQUIDATION,
        time=now,
        status=states.Status.PENDING,
        closing=True,
        contract=position.contract,
        side=Side.SELL if position.quantity > 0 else Side.BUY,
        type=OrderType.MARKET,
        time_in_force=TimeInForce.DAY,
        quantity=min(lots, policy.order_limit_lots),
    )
    lifecycle.record(account, order)
    close.orders.add(order)
    unsettled.append(order)


def _finish(valuation: Valuation, close: ForcedClose, own: list[Order]) -> None:
    announce(valuation.account, "account")
    filled = [order for order in own[::-1] if order.net_filled_quantity]
    close.status, close.ended_at = Status.DONE if filled else Status.LAPSED, clock.now()
    forced_quotes.withdraw(close)
    if filled:
        closed_notice.send(valuation, close, filled)
