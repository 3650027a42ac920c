"""The final settlement price of a cash-settled contract (Art. 3, 39.2).

MXV fixes it after the last trading day, sometimes days after. Until two people have entered it, positions
stay open at their last settlement price, and no day close waits.
"""

from collections.abc import Iterator
from decimal import Decimal

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.days import next_weekday
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.orders.valuation.price_comparison import LARGE_MOVE, MarketPrices
from trading.settlement import endings, tasks
from trading.settlement.models import FinalPrice

NOT_CASH_SETTLED = Reason(
    "not_cash_settled",
    _("{contract} is not settled in cash. What is left of it ends by delivery, or by a quote order."),
)
STILL_TRADING = Reason("still_trading", _("{contract} trades until {ends:time}, and has no final price yet."))
SAME_FINAL_PRICE = Reason("same_final_price", _("That is already the final settlement price of {contract}."))


def draft(*, contract: str, price: Decimal, reason: str, by: User) -> Proposal:
    """For a contract that has one, it is a correction."""
    terms = {"contract": find_contract(contract).code, "price": price}
    return proposals.draft(Proposal.Kind.FINAL_SETTLEMENT, terms["contract"], by, terms=terms, reason=reason)


def _check(proposal: Proposal) -> None:
    rules = rulebook()
    contract = rules.contract(proposal.terms["contract"])
    if not contract.product.expiry.is_cash_settled:
        raise NOT_CASH_SETTLED(contract=contract.code)
    if clock.now() < (ends := contract.cut_off or rules.day_end(contract.product, contract.last_trading)):
        raise STILL_TRADING(contract=contract.code, ends=ends)
    if proposal.terms["price"] == endings.final_price(contract.code):
        raise SAME_FINAL_PRICE(contract=contract.code)


def _record(proposal: Proposal, by: User) -> None:
    _check(proposal)
    FinalPrice.objects.create(**proposal.terms, reason=proposal.reason, time=clock.now(), by=by)
    transaction.on_commit(tasks.close_soon)


def _rows(proposal: Proposal) -> Iterator[Row]:
    code, price = proposal.terms["contract"], proposal.terms["price"]
    last_day = rulebook().contract(code).last_trading
    yield Row(str(_("Last trading")), last_day)
    yield (row := MarketPrices([code], next_weekday(last_day)).row(code, code, price))
    if (recorded := endings.final_price(code)) is not None:
        replaced = str(_("The final price that it replaces"))
        yield compare(code, price, recorded, replaced, unit=row.unit, large=LARGE_MOVE)


PROCEDURE = Procedure(permission="settlement.change_dayclose", check=_check, carry_out=_record, rows=_rows)
