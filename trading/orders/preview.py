"""What an order would cost, by the same checks as placing it, with nothing reserved."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from accounts.core.db.snapshot import snapshot
from accounts.core.refusals import Refusal
from accounts.customers.selectors import with_customers
from trading.orders import reasons, rules
from trading.orders.proposal import Proposal, propose
from trading.orders.terms import NO_BRACKET, Bracket, Side, Terms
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


def preview_order(*, account_id: int, terms: Terms, bracket: Bracket = NO_BRACKET) -> Preview:
    with snapshot():
        proposal = propose(with_customers([account_id])[0], terms, bracket)
        try:
            rules.check(proposal)
        except Refusal as refusal:
            if refusal.code in _ABOUT_SIZE:
                refusal.numbers["max_quantity"] = _most_lots(proposal)
            raise
        most = _most_lots(proposal)
    return Preview(
        fee=proposal.fee,
        margin_before=proposal.before.provisional_margin,
        margin_after=proposal.after.provisional_margin,
        available_after=proposal.after.available,
        margin_ratio_after=_ratio_once_filled(proposal),
        closing=proposal.closing,
        max_quantity=most,
    )


def _most_lots(proposal: Proposal) -> int:
    """By bisection over the rules themselves. Position limits cost queries, so they are tried last."""
    limit = proposal.rules.policy(proposal.day, proposal.contract.product).order_limit_lots
    in_memory = [rule for rule in rules.UNLESS_CLOSING if rule is not rules.within_position_limits]
    most = _largest(proposal, limit, in_memory)
    return _largest(proposal, most, [rules.within_position_limits])


def _largest(proposal: Proposal, most: int, unless_closing: Sequence[Callable[[Proposal], None]]) -> int:
    def is_refused(lots: int) -> bool:
        resized = _resized(proposal, lots)
        try:
            for rule in rules.EVERY_ORDER if resized.closing else (*rules.EVERY_ORDER, *unless_closing):
                rule(resized)
        except Refusal:
            return True
        return False

    return bisect_left(range(1, most), True, key=is_refused) if most and is_refused(most) else most


def _resized(proposal: Proposal, lots: int) -> Proposal:
    """What `propose` would give for so many lots, without reading anything again."""
    terms, book, code = proposal.terms, proposal.book_after, proposal.contract.code
    holding, more = book.holdings[code], lots - terms.quantity
    if terms.side is Side.BUY:
        holding = replace(holding, working_buys=holding.working_buys + more)
    else:
        holding = replace(holding, working_sells=holding.working_sells + more)
    fees = book.working_fees + more * (proposal.fee // terms.quantity)
    book = replace(book, holdings={**book.holdings, code: holding}, working_fees=fees)
    return replace(
        proposal,
        terms=replace(terms, quantity=lots),
        bracket=NO_BRACKET,  # A bracket is refused on few lots that close, and never for being too many.
        closing=lots <= proposal.closable_lots,
        book_after=book,
        after=margin.figures(book),
    )


def _ratio_once_filled(proposal: Proposal) -> Decimal | None:
    book, code = proposal.book_after, proposal.contract.code
    holding, lots = book.holdings[code], proposal.terms.side.sign * proposal.terms.quantity
    filled = replace(holding, lots=holding.lots + lots, cost=holding.cost + lots * (holding.mark or 0))
    book = replace(
        book, holdings={**book.holdings, code: filled}, unposted_fees=book.unposted_fees + proposal.fee
    )
    return margin.figures(book).margin_ratio
