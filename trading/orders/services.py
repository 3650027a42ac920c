"""Placing, previewing, amending and cancelling orders."""

from dataclasses import asdict, astuple, dataclass, replace
from decimal import Decimal
from hashlib import blake2b

from accounts.core.money import spell
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Refusal
from accounts.core.snapshot import snapshot
from accounts.customers.locking import announce, locked
from accounts.customers.models import Account
from accounts.users.models import User
from trading.orders import life, reasons, rules
from trading.orders.messages import Ask
from trading.orders.models import Order, Step
from trading.orders.proposal import Proposal, propose
from trading.orders.states import Status
from trading.orders.terms import OrderType, Terms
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


def place_order(*, account_id: int, client_order_id: str, terms: Terms, by: User) -> Order:
    """Check the order and queue it for the exchange, in one transaction.

    A refused order is kept as denied. Repeating a `client_order_id` gives the first outcome again.
    """
    with locked(account_id) as account:
        order = Order.objects.filter(account=account, client_order_id=client_order_id).first()
        if order is None:
            order = _enter(account, client_order_id, terms, by)
        elif order.fingerprint != _fingerprint(terms):
            raise IDEMPOTENCY_CONFLICT(key=client_order_id)
    # An order that was taken, and denied later for want of a link, was still a success when placed.
    if order.refusal and not order.instructions.exists():
        raise Refusal(*order.refusal)
    return order


def preview_order(*, account_id: int, terms: Terms) -> Preview:
    with snapshot():
        proposal = propose(Account.objects.select_related("customer").get(id=account_id), terms)
    rules.check(proposal)
    return Preview(
        fee=proposal.fee,
        margin_before=proposal.before.provisional_margin,
        margin_after=proposal.after.provisional_margin,
        available_after=proposal.after.available,
        margin_ratio_after=_ratio_once_filled(proposal),
        closing=proposal.closing,
    )


def amend_order(
    *,
    account_id: int,
    order_id: int,
    by: User,
    quantity: int | None = None,
    limit_price: Decimal | None = None,
    stop_price: Decimal | None = None,
) -> Order:
    """Ask for new terms (Art. 31). `quantity` is the new total, filled lots included."""
    with locked(account_id) as account:
        order = Order.objects.get(account=account, id=order_id)
        if not order.is_open or order.pending_change == Ask.CANCEL:
            raise reasons.ORDER_NOT_OPEN(order_status=order.status)
        wanted = life.wanted_terms(order)
        terms = _amended(wanted, quantity, limit_price, stop_price)
        if terms.quantity <= order.filled_quantity:
            raise reasons.BELOW_FILLED(filled=order.filled_quantity)
        if terms == wanted:
            return order
        proposal = propose(account, terms, amending=order)
        only_smaller = terms.quantity < wanted.quantity and replace(terms, quantity=wanted.quantity) == wanted
        rules.check(proposal, lowers_risk=only_smaller)
        order.closing = proposal.closing
        life.ask_change(account, order, Ask.AMEND, terms, by)
    return order


def cancel_order(*, account_id: int, order_id: int, by: User) -> Order:
    """Ask to cancel what is unfilled. No rule stands in the way, and it waits for a link that is down."""
    with locked(account_id) as account:
        order = Order.objects.get(account=account, id=order_id)
        if order.status == Status.CANCELLED or order.pending_change == Ask.CANCEL:
            return order
        if not order.is_open:
            raise reasons.ORDER_NOT_OPEN(order_status=order.status)
        life.ask_change(account, order, Ask.CANCEL, order.terms, by)
    return order


def _enter(account: Account, client_order_id: str, terms: Terms, by: User) -> Order:
    proposal = propose(account, terms)
    order = Order(
        account=account,
        client_order_id=client_order_id,
        fingerprint=_fingerprint(terms),
        origin=Order.Origin.CUSTOMER if by.id == account.customer.user_id else Order.Origin.STAFF,
        time=proposal.now,
        status=Status.PENDING,
        closing=proposal.closing,
        reserved_quantity=terms.quantity,
        **asdict(terms),
    )
    try:
        rules.check(proposal)
    except Refusal as refusal:
        order.status, order.refusal = Status.DENIED, [refusal.code, refusal.numbers]
    order.save()
    announce(account, "order", order.id)
    Step.objects.create(order=order, status=order.status, time=proposal.now)
    if order.is_open:
        life.queue(order, Ask.NEW, terms, by)
    return order


def _fingerprint(terms: Terms) -> str:
    words = (spell(value) if isinstance(value, Decimal) else str(value) for value in astuple(terms))
    return blake2b(" ".join(words).encode(), digest_size=16).hexdigest()


def _amended(terms: Terms, quantity: int | None, limit: Decimal | None, stop: Decimal | None) -> Terms:
    foreign_price = (limit is not None and not terms.type.has_limit) or (
        stop is not None and not terms.type.has_stop
    )
    if terms.type is OrderType.MARKET or foreign_price:
        raise reasons.NOT_AMENDABLE()
    return replace(
        terms,
        quantity=terms.quantity if quantity is None else quantity,
        limit_price=terms.limit_price if limit is None else limit,
        stop_price=terms.stop_price if stop is None else stop,
    )


def _ratio_once_filled(proposal: Proposal) -> Decimal | None:
    book, code = proposal.book_after, proposal.contract.code
    holding, lots = book.holdings[code], proposal.terms.side.sign * proposal.terms.quantity
    filled = replace(holding, lots=holding.lots + lots, cost=holding.cost + lots * (holding.mark or 0))
    book = replace(
        book, holdings={**book.holdings, code: filled}, unposted_fees=book.unposted_fees + proposal.fee
    )
    return margin.figures(book).margin_ratio
