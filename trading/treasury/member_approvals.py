"""The member's own acts that need a second person: taking over an error trade, and recording a transfer."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.days import book_date
from accounts.customers.locking import locked_pair
from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders.execution.corrections import take_over_error
from trading.orders.models import Fill
from trading.orders.valuation.price_comparison import MarketPrices
from trading.settlement import member
from trading.settlement.models import Transfer


def draft_error_trade(*, fill_id: int, to_account_id: int, reason: str, by: User) -> Proposal:
    fill, terms = Fill.objects.get(id=fill_id), {"fill_id": fill_id, "to_account_id": to_account_id}
    return proposals.draft(
        Proposal.Kind.ERROR_TRADE, fill_id, by, account_id=fill.account_id, reason=reason, terms=terms
    )


def draft_transfer(*, kind: str, amount: int, reference: str, by: User) -> Proposal:
    terms = {"kind": kind, "reference": reference}
    return proposals.draft(Proposal.Kind.TRANSFER, reference, by, amount=amount, terms=terms)


def _error_rows(it: Proposal) -> Iterator[Row]:
    fill = Fill.objects.get(id=it.terms["fill_id"])
    yield Row(_("Contract"), fill.contract)
    yield Row(_("Side"), _("Buy") if fill.lots > 0 else _("Sell"))
    yield Row(_("Lots"), fill.quantity)
    yield MarketPrices([fill.contract], book_date(clock.now())).row(_("Price"), fill.contract, fill.price)
    yield Row(_("Given to"), Account.objects.get(id=it.terms["to_account_id"]).number)


def _transfer_rows(it: Proposal) -> Iterator[Row]:
    kind, amount = Transfer.Kind(it.terms["kind"]), it.amount or 0
    yield Row(_("Kind"), str(kind.label))
    yield Row(_("Reference"), it.terms["reference"])
    if kind is Transfer.Kind.EARNINGS:  # Anything over the surplus is customers' money.
        surplus = member.books_on(book_date(clock.now())).surplus
        yield Row(_("Amount"), amount, surplus, _("surplus, or shortfall"), "VND", is_large=amount > surplus)


ERROR_TRADE = Procedure(
    permission="orders.add_correction",
    carry_out=lambda it, by: take_over_error(**it.terms, reason=it.reason, by=by),
    rows=_error_rows,
    lock=lambda it: locked_pair(it.pick("account_id")["account_id"], it.terms["to_account_id"]),
)
TRANSFER = Procedure(
    permission="settlement.add_transfer",
    carry_out=lambda it, by: member.record_transfer(**it.terms, **it.pick("amount"), by=by),
    rows=_transfer_rows,
)
