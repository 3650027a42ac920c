"""What an order would cost, by the same checks as placing it, with nothing reserved."""

from dataclasses import dataclass, replace
from decimal import Decimal

from accounts.core.snapshot import snapshot
from accounts.customers.models import Account
from trading.orders import rules
from trading.orders.proposal import Proposal, propose
from trading.orders.terms import NO_BRACKET, Bracket, Terms
from trading.positions import margin


@dataclass(frozen=True, kw_only=True)
class Preview:
    fee: int
    margin_before: int
    margin_after: int
    available_after: int
    margin_ratio_after: Decimal | None
    """Once the order has filled at the mark."""
    closing: bool


def preview_order(*, account_id: int, terms: Terms, bracket: Bracket = NO_BRACKET) -> Preview:
    with snapshot():
        proposal = propose(Account.objects.select_related("customer").get(id=account_id), terms, bracket)
        rules.check(proposal)
    return Preview(
        fee=proposal.fee,
        margin_before=proposal.before.provisional_margin,
        margin_after=proposal.after.provisional_margin,
        available_after=proposal.after.available,
        margin_ratio_after=_ratio_once_filled(proposal),
        closing=proposal.closing,
    )


def _ratio_once_filled(proposal: Proposal) -> Decimal | None:
    book, code = proposal.book_after, proposal.contract.code
    holding, lots = book.holdings[code], proposal.terms.side.sign * proposal.terms.quantity
    filled = replace(holding, lots=holding.lots + lots, cost=holding.cost + lots * (holding.mark or 0))
    book = replace(
        book, holdings={**book.holdings, code: filled}, unposted_fees=book.unposted_fees + proposal.fee
    )
    return margin.figures(book).margin_ratio
