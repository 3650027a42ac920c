"""Undoing a trade (Art. 31.4, 32).

The trade stays on record. A reversal gives back the fee and whatever P&L the trade caused, and leaves
the position as if it had never been. It reaches the ledger with the trade's own day close or, if that
has passed, with the next.
"""

from datetime import date
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.db.prepared import ID_ORDER, Parameter, prepared
from accounts.core.refusals import Reason
from accounts.customers.locking import announce, locked_pair
from accounts.customers.models import Account
from accounts.notices import kinds
from accounts.notices.services import notify
from accounts.users.models import User
from trading.markets.selectors import rulebook
from trading.orders import lifecycle
from trading.orders.breaks import open_break
from trading.orders.exits import endings, linked
from trading.orders.messages import TradeChange
from trading.orders.models import Break, Correction, Fill, Order
from trading.orders.states import Status
from trading.orders.terms import OrderType, Side, TimeInForce
from trading.positions import services as positions
from trading.positions.replay import Replay

NOT_PROPRIETARY = Reason(
    "not_proprietary", _("An error trade moves from a customer's account to the member's own.")
)
ALREADY_REVERSED = Reason(
    "already_reversed", _("This fill has been reversed already, or is itself a reversal.")
)

_NEXT_ID = 2**63


def record_trade_change(account: Account, order: Order, change: TradeChange) -> None:
    """Record it, once, and apply it now or when the trade that it refers to has come."""
    Correction.objects.get_or_create(
        order=order,
        execution_id=change.id,
        defaults={
            "kind": Correction.Kind.CORRECTED if change.quantity else Correction.Kind.CANCELLED,
            "refers_to": change.refers_to,
            "quantity": change.quantity,
            "price": change.price if change.quantity else None,
            "reason": change.text,
            "time": clock.now(),
        },
    )
    apply_waiting(account, order)


def apply_waiting(account: Account, order: Order) -> None:
    for correction in _waiting(order.id):
        fill = order.fills.filter(execution_id=correction.refers_to, reverses=None).first()
        while fill and hasattr(fill, "replacement"):
            fill = fill.replacement
        if fill and hasattr(fill, "reversal"):
            open_break(Break.Kind.CORRECTION, correction.refers_to, order)
        elif fill:
            order.refresh_from_db()
            with endings.telling_of_gaps(account, fill.contract):
                _undo(account, order, fill, correction)
            apply_waiting(account, order)  # An earlier word may have been waiting for this replacement.
            return


def take_over_error(*, fill_id: int, to_account_id: int, reason: str, by: User) -> Correction:
    """The trade stands at the exchange, so the member takes it, with its fee, onto its own account."""
    fill = Fill.objects.select_related("account").get(id=fill_id)
    if fill.account.is_proprietary or not Account.objects.get(id=to_account_id).is_proprietary:
        raise NOT_PROPRIETARY()
    with locked_pair(fill.account_id, to_account_id) as (customer, member):
        fill = Fill.objects.select_related("order").get(id=fill_id)
        if fill.reverses_id or hasattr(fill, "reversal"):
            raise ALREADY_REVERSED()
        correction = Correction(
            kind=Correction.Kind.ERROR,
            order=fill.order,
            execution_id=f"error {fill.id}",
            refers_to=fill.execution_id,
            moved_to=member,
            reason=reason,
            by=by,
            time=clock.now(),
        )
        with endings.telling_of_gaps(customer, fill.contract):
            _undo(customer, fill.order, fill, correction)
        _take_over(member, fill, by)
    return correction


def reprice_cash_settlement(account: Account, fill: Fill, *, price: Decimal, reason: str, by: User) -> None:
    """On a locked account, for a fill that ended a position at a final settlement price which was wrong."""
    correction = Correction(
        kind=Correction.Kind.FINAL,
        order=fill.order,
        execution_id=f"final {fill.id}",
        refers_to=fill.execution_id,
        quantity=fill.quantity,
        price=price,
        reason=reason,
        by=by,
        time=clock.now(),
    )
    _undo(account, fill.order, fill, correction)


def _undo(account: Account, order: Order, fill: Fill, correction: Correction) -> None:
    opposite = Side.SELL if fill.side == Side.BUY else Side.BUY
    reversal = _like(fill, -fill.quantity, side=opposite, reverses=fill)
    was = {"contract": fill.contract, "quantity": fill.quantity, "price": fill.price}
    if correction.quantity:
        new = _like(
            fill,
            correction.quantity,
            price=correction.price,
            execution_id=correction.execution_id,
            replaces=fill,
        )
        new.tax = _tax_at_its_price(new, fill)
        _book(account, order, reversal, new)
        notify(account, kinds.TRADE_CORRECTED, **was, new_quantity=new.quantity, new_price=new.price)
    else:
        _book(account, order, reversal)
        notify(account, kinds.TRADE_CANCELLED, **was)
    order.reversed_quantity += fill.quantity - correction.quantity
    order.filled_value += correction.quantity * (correction.price or 0) - fill.quantity * fill.price
    lifecycle.store(account, order)
    correction.fill = fill
    correction.save()
    linked.trim(account, fill.contract)
    order.refresh_from_db()


def _take_over(member: Account, fill: Fill, by: User) -> None:
    order = Order(
        client_order_id=f" error {fill.id}",
        origin=Order.Origin.ERROR,
        placed_by=by,
        time=clock.now(),
        status=Status.FILLED,
        contract=fill.contract,
        side=fill.side,
        type=OrderType.MARKET,
        time_in_force=TimeInForce.DAY,
        quantity=fill.quantity,
        filled_quantity=fill.quantity,
        filled_value=fill.quantity * fill.price,
    )
    lifecycle.record(member, order)
    _book(member, order, _like(fill, fill.quantity))
    linked.trim(member, fill.contract)


def _like(fill: Fill, lots: int, **changes: object) -> Fill:
    """A fill of these lots at the original's fee per lot; negative lots give the fee back."""
    same = {
        name: getattr(fill, name)
        for name in ("execution_id", "contract", "side", "price", "currency", "locked_until")
    }
    return Fill(
        **(same | changes),
        quantity=abs(lots),
        fee=fill.fee // fill.quantity * lots,
        exchange_fee=fill.exchange_fee // fill.quantity * lots,
        tax=fill.tax // fill.quantity * lots,
        time=clock.now(),
        trade_date=_day_of_mending(fill),
    )


def _tax_at_its_price(new: Fill, original: Fill) -> int:
    """A tax on the trade's value follows the corrected price, at the rates of the trade's own date."""
    while original.replaces:
        original = original.replaces
    if not (original.fee or original.tax):
        return 0
    rules = rulebook()
    product, day = rules.contract(new.contract).product, original.trade_date
    fee = original.fee // original.quantity
    change = rules.tax(product, day, new.price, fee) - rules.tax(product, day, original.price, fee)
    return (original.tax // original.quantity + change) * new.quantity


def _day_of_mending(fill: Fill) -> date:
    return book_date(clock.now()) if fill.posted_on else fill.trade_date


def _book(account: Account, order: Order, *fills: Fill) -> None:
    """The position is stored once, so that a replaced trade keeps its registration for delivery."""
    contract, tape = rulebook().contract(fills[0].contract), Replay()
    history = [
        each.trade for each in Fill.objects.filter(account=account, contract=contract.code).order_by("id")
    ]
    for trade in history:
        tape.play(trade)
    for number, fill in enumerate(fills):
        history.append(fill.trade._replace(id=_NEXT_ID + number))
        fill.account, fill.order = account, order
        fill.realized_pnl = tape.play(history[-1]) * contract.product.point_value
        fill.save()
        announce(account, "fill", fill.id)
    positions.rebuild(account, contract, history)


@prepared
def _waiting(order_id: Parameter) -> QuerySet[Correction]:
    return Correction.objects.filter(order=order_id, fill=None).order_by(ID_ORDER)
