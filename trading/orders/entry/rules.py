"""The pre-trade rules: one list for new orders, amendments and the preview."""

from collections import Counter
from collections.abc import Callable, Sequence

from django.conf import settings

from accounts.customers import reasons as account_reasons
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.limits.phases import Phase
from trading.markets.rulebook import CLOSING_ONLY
from trading.orders import reasons
from trading.orders.entry import intent, member_limit
from trading.orders.entry.context import PreTradeCheck
from trading.orders.entry.limits import ALL
from trading.orders.models import PositionLimit
from trading.orders.terms import OrderType, Side, TimeInForce
from trading.positions.margin import Book

Rule = Callable[[PreTradeCheck], None]


def account_may_trade(check: PreTradeCheck) -> None:  # Art. 37.3
    if check.account.status == Account.Status.FROZEN:
        raise account_reasons.ACCOUNT_FROZEN()
    if check.account.status == Account.Status.PENDING:
        raise account_reasons.ACCOUNT_PENDING()
    if check.account.status == Account.Status.CLOSED:
        raise account_reasons.ACCOUNT_CLOSED()


def account_may_open(check: PreTradeCheck) -> None:
    if check.account.status == Account.Status.RESTRICTED:
        raise reasons.ACCOUNT_RESTRICTED()


def market_is_open(check: PreTradeCheck) -> None:
    if not check.market.listed:
        is_held = check.contract.prompt and check.contract.code in check.book_before.holdings
        raise (reasons.OFF_SCREEN if is_held else reasons.NOT_LISTED)(contract=check.contract.code)
    if check.contract.is_cut_off(check.now):
        raise reasons.CUT_OFF(contract=check.contract.code, ended_at=check.contract.cut_off)
    if check.market.phase is Phase.CLOSED:
        opens_at = check.rules.next_open(check.contract.product, check.now)
        raise reasons.MARKET_CLOSED(contract=check.contract.code, opens_at=opens_at)


def phase_takes_it(check: PreTradeCheck) -> None:  # Art. 18, 34
    phase = check.market.phase
    if not (
        phase.takes_amendments
        if check.is_amendment
        else phase.takes(check.terms.type, check.terms.time_in_force)
    ):
        reason = {Phase.PRE_OPEN: reasons.PRE_OPEN, Phase.NO_CANCEL: reasons.NO_CANCEL}.get(
            phase, reasons.HALTED
        )
        raise reason(contract=check.contract.code, phase=phase)


def no_forced_close_is_trading(check: PreTradeCheck) -> None:  # Art. 40
    if check.is_being_closed:
        raise reasons.BEING_CLOSED(contract=check.contract.code)


def last_day_is_ahead(check: PreTradeCheck) -> None:
    if check.terms.expire_date and check.terms.expire_date < check.trade_date:
        raise reasons.PAST_EXPIRY(trade_date=check.trade_date)
    if check.contract.prompt and check.terms.time_in_force in (TimeInForce.GTC, TimeInForce.GTD):
        raise reasons.DAY_ONLY(contract=check.contract.code)


def prices_are_on_tick(check: PreTradeCheck) -> None:
    for price in (*check.prices, check.trail) if check.trail else check.prices:
        if not check.contract.product.on_tick(price):
            raise reasons.OFF_TICK(price=price, tick_size=check.contract.product.tick_size)


def prices_are_in_band(check: PreTradeCheck) -> None:
    """A bracket's exits wait for the band, unless they last only for the day."""
    band = None if intent.waits_for_band(check) else check.market.band
    for price in check.prices if check.contract.prompt else check.own_prices:
        if band and not band.holds(price):
            raise reasons.OUTSIDE_BAND(price=price, low=band.low, high=band.high)


def bracket_surrounds_the_entry(check: PreTradeCheck) -> None:
    if not check.bracket.prices:
        return
    if check.closing:
        raise reasons.BRACKET_ON_CLOSE()
    for price, sign in (
        (check.bracket.take_profit, check.terms.side.sign),
        (check.bracket.stop_loss, -check.terms.side.sign),
    ):
        for entry in intent.entry_prices(check):
            if price is not None and (price - entry) * sign <= 0:
                raise reasons.BRACKET_SIDE(price=price, entry=entry)


def stop_is_ahead(check: PreTradeCheck) -> None:
    stop, mark = check.new_price("stop_price"), check.quote.mark if check.quote else None
    if stop is not None and mark is not None and check.terms.side.sign * (stop - mark) <= 0:
        reason = reasons.BUY_STOP_SIDE if check.terms.side is Side.BUY else reasons.SELL_STOP_SIDE
        raise reason(price=stop, market=mark)


def trail_has_a_price(check: PreTradeCheck) -> None:
    if check.trail and not check.is_queued:
        price_is_current(check)


def take_profit_is_ahead(check: PreTradeCheck) -> None:
    """Only for a limit order that is meant as a take-profit."""
    limit, mark = check.new_price("limit_price"), check.quote.mark if check.quote else None
    if limit is not None and mark is not None and check.terms.side.sign * (mark - limit) <= 0:
        raise reasons.TAKE_PROFIT_SIDE(price=limit, market=mark)


def close_can_trade(check: PreTradeCheck) -> None:
    """Resting orders would give way to it for nothing."""
    terms, quote, band = check.terms, check.quote, check.market.band
    if not (check.closing and terms.type is OrderType.MARKET and quote and band):
        return
    long = terms.side is Side.SELL
    if intent.is_locked(quote, band, long=long) and any(each.side is terms.side for each in check.others):
        raise reasons.MARKET_LOCKED(contract=terms.contract, price=band.low if long else band.high)


def does_not_trade_with_itself(check: PreTradeCheck) -> None:
    """A closing order cancels the resting one instead."""
    if crossed := intent.crossed_orders(check):
        raise reasons.SELF_TRADE(order=crossed[0])


def within_order_limit(check: PreTradeCheck) -> None:  # Art. 21
    limit = check.rules.policy(check.day, check.contract.product).order_limit_lots
    if check.terms.quantity > limit:
        raise reasons.ORDER_LIMIT(quantity=check.terms.quantity, limit=limit)


def link_is_up(check: PreTradeCheck) -> None:
    if not check.link_up:
        raise reasons.EXCHANGE_UNAVAILABLE()


def link_keeps_up(check: PreTradeCheck) -> None:
    """Or the outbox would grow until every order, forced closes too, waited as long as it may."""
    if check.link_behind:
        raise reasons.EXCHANGE_BUSY()


def price_is_current(check: PreTradeCheck) -> None:
    if not prices.is_fresh(check.quote):
        raise reasons.STALE_PRICE(contract=check.contract.code)


def market_allows_opening(check: PreTradeCheck) -> None:  # Art. 36.10, 42
    if check.rules.mode(check.contract.product, check.now) == CLOSING_ONLY:
        raise reasons.RESTRICTED(contract=check.contract.code)
    long = check.terms.side is Side.BUY
    if check.rules.is_expiring(check.contract, check.now, long=long):
        close_out = check.rules.deadlines(check.contract, check.now, long=long).close_out
        raise reasons.EXPIRING(contract=check.contract.code, close_out=close_out)


def figures_are_confirmed(check: PreTradeCheck) -> None:
    if not (settings.SANDBOX or check.rules.may_open(check.contract.product, check.day)):
        raise reasons.UNCONFIRMED(product=check.contract.product.code)


def account_is_in_order(check: PreTradeCheck) -> None:  # Art. 35.5.3, 40.4
    if check.before.shortfall:
        raise reasons.CLOSE_ONLY(
            shortfall=check.before.shortfall, contract=check.contract.code, closable=check.closable_lots
        )


def within_position_limits(check: PreTradeCheck) -> None:  # Art. 22, 23, 37.5, 37.6
    """The member's own limit is on all open positions together, so it never counts net."""
    product, is_net = check.contract.product.code, check.rules.policy(check.day).limits_are_net
    for (scope, of), limit in check.position_limits.items():
        is_members = scope == PositionLimit.Scope.MEMBER
        count = _net_lots if is_net and not is_members else _gross_lots
        before, after = count(check.book_before, of), count(check.book_after, of)
        if after <= before:
            continue
        if is_members:
            if not member_limit.has_room(
                of, lots=after - before, limit=limit, binding=check.account.is_locked
            ):
                raise reasons.MEMBER_LIMIT(product=product)
        elif after > limit:
            raise (reasons.POSITION_LIMIT if of else reasons.OVERALL_LIMIT)(
                product=product, lots=after, limit=limit
            )


def _gross_lots(book: Book, of: str) -> int:
    return sum(each.provisional_lots for each in book.holdings.values() if of in (ALL, each.product))


def _net_lots(book: Book, of: str) -> int:
    """Each product's net position if all its working buys filled, or all its sells: whichever is larger."""
    long, short = Counter[str](), Counter[str]()
    for each in book.holdings.values():
        if of in (ALL, each.product):
            long[each.product] += each.lots + each.working_buys
            short[each.product] += each.working_sells - each.lots
    return sum(max(long[product], short[product]) for product in long)


def margin_is_enough(check: PreTradeCheck) -> None:  # Art. 35.5.1
    needed = check.after.provisional_margin - check.before.provisional_margin
    if needed > 0 and check.after.available < 0:
        raise reasons.INSUFFICIENT_MARGIN(needed=needed, fee=check.fee, available=check.before.available)


def cash_is_enough(check: PreTradeCheck) -> None:  # Art. 35.5.3
    """Or the fill would bring a call for cash at once."""
    after = check.after
    if after.cash_percent and after.provisional_margin > check.before.provisional_margin:
        needed = after.least_cash(after.provisional_margin) + after.working_fees + after.pending_withdrawals
        if after.balance < needed:
            raise reasons.INSUFFICIENT_CASH(needed=needed, balance=after.balance, percent=after.cash_percent)


EVERY_ORDER = (
    account_may_trade,
    market_is_open,
    phase_takes_it,
    no_forced_close_is_trading,
    last_day_is_ahead,
    prices_are_on_tick,
    prices_are_in_band,
    trail_has_a_price,
    stop_is_ahead,
    bracket_surrounds_the_entry,
    close_can_trade,
    within_order_limit,
    link_is_up,
)
# A customer can always get out (Art. 35.5.2).
UNLESS_CLOSING = (
    account_may_open,
    figures_are_confirmed,
    market_allows_opening,
    link_keeps_up,
    price_is_current,
    account_is_in_order,
    does_not_trade_with_itself,
    within_position_limits,
    margin_is_enough,
    cash_is_enough,
)
MAKING_SMALLER = (account_may_trade, market_is_open, phase_takes_it, no_forced_close_is_trading, link_is_up)
AT_THE_OPEN = (
    market_is_open,
    phase_takes_it,
    prices_are_in_band,
    close_can_trade,
    link_is_up,
    link_keeps_up,
    price_is_current,
)
"""An order that is queued passes these only once the market has opened."""


def applicable(check: PreTradeCheck, rules: Sequence[Rule]) -> Sequence[Rule]:
    return [rule for rule in rules if rule not in AT_THE_OPEN] if check.is_queued else rules


def enforce(check: PreTradeCheck, *, lowers_risk: bool = False) -> None:
    """Raise the first refusal that applies."""
    every = EVERY_ORDER if check.closing else EVERY_ORDER + UNLESS_CLOSING
    for rule in applicable(check, MAKING_SMALLER if lowers_risk else every):
        rule(check)
