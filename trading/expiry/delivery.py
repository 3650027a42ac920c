"""Taking a position to delivery (Art. 14, 35.5.4, 39.3, 40.1.3)."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.snapshot import snapshot
from accounts.core.money import to_dong
from accounts.core.refusals import IDEMPOTENCY_CONFLICT, Reason
from accounts.customers.locking import locked
from accounts.customers.models import Account
from accounts.customers.selectors import with_customers
from accounts.ledger.models import Book, Entry
from accounts.ledger.services import post
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.expiry.holding import held_position
from trading.markets.contracts import Contract
from trading.markets.selectors import rulebook
from trading.orders.entry.context import find_contract
from trading.orders.execution import fills
from trading.orders.models import Order
from trading.orders.valuation.mark_to_market import value_now
from trading.positions import margin
from trading.positions import services as positions
from trading.positions.models import Position
from trading.risk.models import DeliveryRegistration, GoodsDelivery

NOT_DELIVERABLE = Reason("not_deliverable", _("{contract} cannot be delivered."))
REGISTRATION_CLOSED = Reason("registration_closed", _("Registration for delivery closed at {closed:time}."))
DELIVERY_LIMIT = Reason(
    "delivery_limit", _("At most {limit} lots of {contract} can be registered for delivery.")
)
NOT_REGISTERED = Reason(
    "not_registered", _("Only {registered} lots of {contract} are registered for delivery.")
)
BEFORE_FIRST_NOTICE = Reason(
    "before_first_notice", _("Nothing is delivered before first notice, {first_notice:date}.")
)
CANNOT_PAY = Reason(
    "cannot_pay", _("The goods cost {cost:vnd}, and the account is {short:vnd} short of that.")
)


@dataclass(frozen=True, kw_only=True)
class Commitment:
    """What registering lots for delivery commits to, at the present price."""

    contract: str
    quantity: int
    is_purchase: bool
    price: Decimal
    value: int
    margin: int
    """What the lots hold from first notice."""
    first_notice: date


def commitment(*, account_id: int, contract: str, quantity: int) -> Commitment:
    """It is refused as `register` would be."""
    found = find_contract(contract)
    with snapshot():
        account = with_customers([account_id])[0]
        _registrable_position(account, found, quantity)
        return _commitment(account, found, quantity)


def register(*, account_id: int, contract: str, quantity: int, by: User) -> DeliveryRegistration:
    """Set how many lots are for delivery. They are spared the close-out, and hold delivery margin."""
    found = find_contract(contract)
    with locked(account_id) as account:
        if quantity != _registrable_position(account, found, quantity).delivery_lots:
            _tell(account, _commitment(account, found, quantity))
        positions.set_delivery_lots(account, found.code, quantity)
        return DeliveryRegistration.objects.create(
            account=account, contract=found.code, quantity=quantity, time=clock.now(), by=by
        )


def _registrable_position(account: Account, found: Contract, quantity: int) -> Position:
    rules, now = rulebook(), clock.now()
    position = held_position(account, found.code, quantity)
    closes = rules.deadlines(found, now, long=position.lots > 0).registration
    if closes is None:
        raise NOT_DELIVERABLE(contract=found.code)
    if now > closes:
        raise REGISTRATION_CLOSED(closed=closes)
    if quantity > (limit := rules.policy(book_date(now), found.product).delivery_limit_lots):
        raise DELIVERY_LIMIT(limit=limit, contract=found.code)
    return position


def _commitment(account: Account, found: Contract, quantity: int) -> Commitment:
    book = value_now(account).book
    held = book.holdings[found.code]
    price = margin.average_price(held.cost, held.lots) if held.mark is None else held.mark
    lots_margin = quantity * book.margin_per_lot(held) * held.delivery_percent / 100
    return Commitment(
        contract=found.code,
        quantity=quantity,
        is_purchase=held.lots > 0,
        price=price,
        value=margin.convert([(held.currency, quantity * price * held.point_value)], book.rates),
        margin=margin.convert([(held.currency, lots_margin)], book.rates),
        first_notice=found.first_notice,
    )


def _tell(account: Account, made: Commitment) -> None:
    if made.quantity:
        kind = kinds.TO_TAKE_DELIVERY if made.is_purchase else kinds.TO_MAKE_DELIVERY
        told = {"quantity": made.quantity, "value": made.value, "margin": made.margin}
        notify(account, kind, contract=made.contract, first_notice=made.first_notice, **told)
    else:
        notify(account, kinds.DELIVERY_WITHDRAWN, contract=made.contract)


def record(
    *, account_id: int, contract: str, quantity: int, price: Decimal, reference: str, by: User
) -> GoodsDelivery:
    """End the lots at the invoice price, and move the price of the goods. A reference is recorded once."""
    found, today = find_contract(contract), book_date(clock.now())
    with locked(account_id) as account:
        if first := GoodsDelivery.objects.filter(account=account, reference=reference).first():
            if (first.fill.contract, first.fill.quantity, first.fill.price) != (found.code, quantity, price):
                raise IDEMPOTENCY_CONFLICT(key=reference)
            return first
        position = held_position(account, found.code, quantity)
        if quantity > position.delivery_lots:
            raise NOT_REGISTERED(registered=position.delivery_lots, contract=found.code)
        if today < found.first_notice:
            raise BEFORE_FIRST_NOTICE(first_notice=found.first_notice)
        lots, product = quantity if position.lots > 0 else -quantity, found.product
        fill = fills.book_off_screen(
            account, found, lots=-lots, price=price, origin=Order.Origin.DELIVERY, by=by, on=today
        )
        positions.set_delivery_lots(account, found.code, position.delivery_lots - quantity)
        amount = to_dong(
            -lots * price * product.point_value * rulebook().rate(product.currency, today).conversion
        )
        if amount < 0 and (short := -amount - value_now(account).figures.spare_cash) > 0:
            raise CANNOT_PAY(cost=-amount, short=short)
        delivery = GoodsDelivery.objects.create(
            account=account, fill=fill, amount=amount, reference=reference
        )
        if amount:
            credits = {Book.CUSTOMER: amount, Book.CLEARING: -amount}
            post(account, kind=Entry.Kind.DELIVERY, source=str(delivery.id), credits=credits)
        notify(account, kinds.DELIVERED, contract=found.code, quantity=quantity, price=price, amount=amount)
    return delivery
