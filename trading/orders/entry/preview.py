"""What an order would cost, by the same checks as placing it, with nothing reserved."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from accounts.core.db.snapshot import snapshot
from accounts.core.refusals import Refusal
from accounts.customers.selectors import with_customers
from trading.orders import reasons
from trading.orders.entry import intent, rules
from trading.orders.entry.context import PreTradeCheck, PreTradeContext
from trading.orders.terms import NO_BRACKET, Bracket, Side, Terms, Ticket
from trading.positions import margin

_ABOUT_SIZE = {
    reason.code
    for reason in (
        reasons.ORDER_LIMIT,
        reasons.POSITION_LIMIT,
        reasons.OVERALL_LIMIT,
        reasons.MEMBER_LIMIT,
        reasons.CLOSE_ONLY,
        reasons.INSUFFICIENT_MARGIN,
    )
}


@dataclass(frozen=True, kw_only=True)
class Preview:
    fee: int
    margin_before: int
    margin_after: int
    available_after: int
    margin_ratio_after: Decimal | None
    """Once the order has filled at the mark."""
    closing: bool
    max_quantity: int
    """The most lots for which the same order would be taken."""
    warnings: Sequence[Refusal] = ()
    """Worded as refusals are, but the order would be taken."""


def preview_order(
    *,
    account_id: int,
    terms: Terms,
    bracket: Bracket = NO_BRACKET,
    queue: bool = False,
    trail: Decimal | None = None,
) -> Preview:
    with snapshot():
        account, ticket = with_customers([account_id])[0], Ticket("", terms, bracket, queue, trail)
        check = PreTradeContext([account], [terms.contract]).prepare_ticket(account, ticket)
        try:
            rules.enforce(check)
        except Refusal as refusal:
            if refusal.code in _ABOUT_SIZE:
                refusal.numbers["max_quantity"] = _most_lots(check)
            raise
        most, warnings = _most_lots(check), _warnings(check)
    return Preview(
        fee=check.fee,
        margin_before=check.before.provisional_margin,
        margin_after=check.after.provisional_margin,
        available_after=check.after.available,
        margin_ratio_after=_ratio_once_filled(check),
        closing=check.closing,
        max_quantity=most,
        warnings=warnings,
    )


def _warnings(check: PreTradeCheck) -> list[Refusal]:
    found = [reasons.CANCELS_OWN_ORDER(order=order_id) for order_id in intent.crossed_orders(check)]
    band = check.market.band
    waiting = [*(check.own_prices if intent.waits_for_band(check) else ()), *check.bracket.prices]
    found += [reasons.WAITS_FOR_BAND(price=price) for price in waiting if band and not band.holds(price)]
    if intent.is_far_through(check):
        market = intent.best_price(check.quote, check.terms.side)
        found.append(reasons.FAR_THROUGH_MARKET(price=check.terms.limit_price, market=market))
    return found


def _most_lots(check: PreTradeCheck) -> int:
    """By bisection over the rules themselves. Position limits cost queries, so they are tried last."""
    limit = check.rules.policy(check.day, check.contract.product).order_limit_lots
    in_memory = [rule for rule in rules.UNLESS_CLOSING if rule is not rules.within_position_limits]
    most = _largest(check, limit, in_memory)
    return _largest(check, most, [rules.within_position_limits])


def _largest(
    check: PreTradeCheck, most: int, unless_closing: Sequence[Callable[[PreTradeCheck], None]]
) -> int:
    def is_refused(lots: int) -> bool:
        resized = _resized(check, lots)
        try:
            every = rules.EVERY_ORDER if resized.closing else (*rules.EVERY_ORDER, *unless_closing)
            for rule in rules.applicable(resized, every):
                rule(resized)
        except Refusal:
            return True
        return False

    return bisect_left(range(1, most), True, key=is_refused) if most and is_refused(most) else most


def _resized(check: PreTradeCheck, lots: int) -> PreTradeCheck:
    """What `prepare_check` would give for so many lots, without reading anything again."""
    terms, book, code = check.terms, check.book_after, check.contract.code
    holding, more = book.holdings[code], lots - terms.quantity
    if terms.side is Side.BUY:
        holding = replace(holding, working_buys=holding.working_buys + more)
    else:
        holding = replace(holding, working_sells=holding.working_sells + more)
    fees = book.working_fees + more * (check.fee // terms.quantity)
    book = replace(book, holdings={**book.holdings, code: holding}, working_fees=fees)
    return replace(
        check,
        terms=replace(terms, quantity=lots),
        bracket=NO_BRACKET,  # A bracket is refused on few lots that close, and never for being too many.
        closing=lots <= check.closable_lots,
        book_after=book,
        after=margin.figures(book),
    )


def _ratio_once_filled(check: PreTradeCheck) -> Decimal | None:
    book, code = check.book_after, check.contract.code
    holding, lots = book.holdings[code], check.terms.side.sign * check.terms.quantity
    filled = replace(holding, lots=holding.lots + lots, cost=holding.cost + lots * (holding.mark or 0))
    book = replace(
        book, holdings={**book.holdings, code: filled}, unposted_fees=book.unposted_fees + check.fee
    )
    return margin.figures(book).margin_ratio
