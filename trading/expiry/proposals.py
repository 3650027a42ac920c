"""The prices of quote orders and deliveries, which a second person approves."""

from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.controls import proposals
from accounts.controls.comparisons import Row, compare
from accounts.controls.models import Proposal
from accounts.controls.procedures import Procedure
from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.money import to_dong
from accounts.core.refusals import Reason
from accounts.users.models import User
from trading.expiry import delivery, quote_orders
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.orders.valuation.price_comparison import MarketPrices
from trading.positions.models import Position
from trading.risk.models import GoodsDelivery, QuoteOrder

LARGE_MOVE = Decimal("0.02")
"""These prices are agreed at the market, so a smaller gap is marked than for a settlement price."""

DELIVERY_RECORDED = Reason(
    "delivery_recorded", gettext_lazy("The delivery {reference} has been recorded already.")
)


def draft_quote_price(*, quote_order_id: int, quantity: int, price: Decimal, by: User) -> Proposal:
    asked = QuoteOrder.objects.get(id=quote_order_id)
    terms = {"contract": asked.contract, "quantity": quantity, "price": price}
    return proposals.draft(Proposal.Kind.QUOTE_ORDER, asked.id, by, account_id=asked.account_id, terms=terms)


def draft_delivery(
    *, account_id: int, contract: str, quantity: int, price: Decimal, reference: str, by: User
) -> Proposal:
    code = find_contract(contract).code
    terms = {"contract": code, "quantity": quantity, "price": price, "reference": reference}
    subject = proposals.digest(account_id, reference)
    return proposals.draft(Proposal.Kind.DELIVERY, subject, by, account_id=account_id, terms=terms)


def _fill(it: Proposal, by: User) -> None:
    quote_orders.fill(
        quote_order_id=int(it.subject), quantity=it.terms["quantity"], price=it.terms["price"], by=by
    )


def _deliver(it: Proposal, by: User) -> None:
    if GoodsDelivery.objects.filter(account=it.account_id, reference=it.terms["reference"]).exists():
        raise DELIVERY_RECORDED(reference=it.terms["reference"])
    delivery.record(**it.pick("account_id"), **it.terms, by=by)


def _rows(it: Proposal) -> Iterator[Row]:
    code, quantity, price = (it.terms[name] for name in ("contract", "quantity", "price"))
    rules, today = rulebook(), book_date(clock.now())
    product, market = rules.contract(code).product, MarketPrices([code], today)
    yield Row(_("Contract"), code)
    if position := Position.objects.filter(account=it.account_id, contract=code).first():
        yield Row(_("Side"), _("Sell") if position.lots > 0 else _("Buy"))
    yield Row(_("Lots"), quantity)
    if "reference" in it.terms:
        yield Row(_("Reference"), it.terms["reference"])
    row = market.row(_("Price"), code, price, large=LARGE_MOVE)
    yield row
    dong_a_point = quantity * product.point_value * rules.rate(product.currency, today).conversion
    near = market.near(code)
    at_market = None if near is None else to_dong(near * dong_a_point)
    yield compare(
        _("Value of the lots"),
        to_dong(price * dong_a_point),
        at_market,
        row.source,
        unit="₫",
        large=LARGE_MOVE,
    )


QUOTE_ORDER = Procedure(permission="risk.change_quoteorder", carry_out=_fill, rows=_rows)
DELIVERY = Procedure(permission="risk.add_goodsdelivery", carry_out=_deliver, rows=_rows)
