"""The pre-trade rules: one list for new orders, amendments and the preview."""

from accounts.customers import reasons as account_reasons
from accounts.customers.models import Account
from trading.markets import prices
from trading.markets.limits.phases import Phase
from trading.markets.rulebook import CLOSING_ONLY
from trading.orders import member_lots, reasons
from trading.orders.limits import ALL
from trading.orders.models import PositionLimit
from trading.orders.proposal import Proposal
from trading.orders.terms import Side, TimeInForce
from trading.positions.margin import Book


def account_may_trade(p: Proposal) -> None:  # Art. 37.3
    if p.account.status == Account.Status.FROZEN:
        raise account_reasons.ACCOUNT_FROZEN()
    if p.account.status == Account.Status.PENDING:
        raise account_reasons.ACCOUNT_PENDING()
    if p.account.status == Account.Status.CLOSED:
        raise account_reasons.ACCOUNT_CLOSED()


def account_may_open(p: Proposal) -> None:
    if p.account.status == Account.Status.RESTRICTED:
        raise reasons.ACCOUNT_RESTRICTED()


def market_is_open(p: Proposal) -> None:
    if not p.market.listed:
        is_held = p.contract.prompt and p.contract.code in p.book_before.holdings
        raise (reasons.OFF_SCREEN if is_held else reasons.NOT_LISTED)(contract=p.contract.code)
    if p.market.phase is Phase.CLOSED:
        opens_at = p.rules.next_open(p.contract.product, p.now)
        raise reasons.MARKET_CLOSED(contract=p.contract.code, opens_at=opens_at)


def phase_takes_it(p: Proposal) -> None:  # Art. 18, 34
    phase = p.market.phase
    if not (phase.takes_amendments if p.is_amendment else phase.takes(p.terms.type, p.terms.time_in_force)):
        reason = {Phase.PRE_OPEN: reasons.PRE_OPEN, Phase.NO_CANCEL: reasons.NO_CANCEL}.get(
            phase, reasons.HALTED
        )
        raise reason(contract=p.contract.code, phase=phase)


def no_forced_close_is_trading(p: Proposal) -> None:  # Art. 40
    if p.is_being_closed:
        raise reasons.BEING_CLOSED(contract=p.contract.code)


def last_day_is_ahead(p: Proposal) -> None:
    if p.terms.expire_date and p.terms.expire_date < p.trade_date:
        raise reasons.PAST_EXPIRY(trade_date=p.trade_date)
    if p.contract.prompt and p.terms.time_in_force in (TimeInForce.GTC, TimeInForce.GTD):
        raise reasons.DAY_ONLY(contract=p.contract.code)


def prices_are_on_tick(p: Proposal) -> None:
    for price in p.prices:
        if not p.contract.product.on_tick(price):
            raise reasons.OFF_TICK(price=price, tick_size=p.contract.product.tick_size)


def prices_are_in_band(p: Proposal) -> None:
    band = p.market.band
    for price in p.prices:
        if band and not band.holds(price):
            raise reasons.OUTSIDE_BAND(price=price, low=band.low, high=band.high)


def bracket_surrounds_the_entry(p: Proposal) -> None:
    if not p.bracket.prices:
        return
    if p.closing:
        raise reasons.BRACKET_ON_CLOSE()
    known = (p.terms.limit_price, p.terms.stop_price, p.quote.mark if p.quote else None)
    entry = next((price for price in known if price is not None), None)
    for price, sign in (
        (p.bracket.take_profit, p.terms.side.sign),
        (p.bracket.stop_loss, -p.terms.side.sign),
    ):
        if price is not None and entry is not None and (price - entry) * sign <= 0:
            raise reasons.BRACKET_SIDE(price=price, entry=entry)


def within_order_limit(p: Proposal) -> None:  # Art. 21
    limit = p.rules.policy(p.day, p.contract.product).order_limit_lots
    if p.terms.quantity > limit:
        raise reasons.ORDER_LIMIT(quantity=p.terms.quantity, limit=limit)


def link_is_up(p: Proposal) -> None:
    if not p.link_up:
        raise reasons.EXCHANGE_UNAVAILABLE()


def link_keeps_up(p: Proposal) -> None:
    """Or the outbox would grow until every order, forced closes too, waited as long as it may."""
    if p.link_behind:
        raise reasons.EXCHANGE_BUSY()


def price_is_current(p: Proposal) -> None:
    if not prices.is_fresh(p.quote):
        raise reasons.STALE_PRICE(contract=p.contract.code)


def market_allows_opening(p: Proposal) -> None:  # Art. 36.10, 42
    if p.rules.mode(p.contract.product, p.now) == CLOSING_ONLY:
        raise reasons.RESTRICTED(contract=p.contract.code)
    long = p.terms.side is Side.BUY
    if p.rules.is_expiring(p.contract, p.now, long=long):
        close_out = p.rules.deadlines(p.contract, p.now, long=long).close_out
        raise reasons.EXPIRING(contract=p.contract.code, close_out=close_out)


def account_is_in_order(p: Proposal) -> None:  # Art. 35.5.3, 40.4
    if p.before.shortfall:
        raise reasons.CLOSE_ONLY(
            shortfall=p.before.shortfall, contract=p.contract.code, closable=p.closable_lots
        )


def within_position_limits(p: Proposal) -> None:  # Art. 22, 23, 37.5, 37.6
    product = p.contract.product.code

    def lots(book: Book, of: str) -> int:
        held = book.holdings.items()
        return sum(h.provisional_lots for code, h in held if of in (ALL, p.rules.contract(code).product.code))

    if lots(p.book_after, ALL) <= lots(p.book_before, ALL):
        return
    for (scope, of), limit in p.position_limits.items():
        if scope == PositionLimit.Scope.MEMBER:
            more = lots(p.book_after, of) - lots(p.book_before, of)
            if not member_lots.has_room(of, lots=more, limit=limit, binding=p.account.is_locked):
                raise reasons.MEMBER_LIMIT(product=product)
        elif (total := lots(p.book_after, of)) > limit:
            raise (reasons.POSITION_LIMIT if of else reasons.OVERALL_LIMIT)(
                product=product, lots=total, limit=limit
            )


def margin_is_enough(p: Proposal) -> None:  # Art. 35.5.1
    needed = p.after.provisional_margin - p.before.provisional_margin
    if needed > 0 and p.after.available < 0:
        raise reasons.INSUFFICIENT_MARGIN(needed=needed, fee=p.fee, available=p.before.available)


EVERY_ORDER = (
    account_may_trade,
    market_is_open,
    phase_takes_it,
    no_forced_close_is_trading,
    last_day_is_ahead,
    prices_are_on_tick,
    prices_are_in_band,
    bracket_surrounds_the_entry,
    within_order_limit,
    link_is_up,
)
# A customer can always get out (Art. 35.5.2).
UNLESS_CLOSING = (
    account_may_open,
    market_allows_opening,
    link_keeps_up,
    price_is_current,
    account_is_in_order,
    within_position_limits,
    margin_is_enough,
)


def check(proposal: Proposal, *, lowers_risk: bool = False) -> None:
    """Raise the first refusal that applies."""
    for rule in EVERY_ORDER if proposal.closing or lowers_risk else EVERY_ORDER + UNLESS_CLOSING:
        rule(proposal)
