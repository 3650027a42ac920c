"""The controls that act on the simulated market."""

from collections.abc import Iterable
from decimal import Decimal

from django.conf import settings
from django.utils import timezone

from accounts.core import clock
from portal.sandbox import waiting
from trading.exchange.simulator import control
from trading.markets import prices
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders import reasons
from trading.orders.models import Correction, Fill, Instruction
from trading.orders.proposal import find_contract
from trading.positions.models import Position
from trading.risk import calls
from trading.risk.models import MarginCall


def set_price(*, contract: str, price: Decimal, previous_settlement: Decimal | None = None) -> Quote:
    found = find_contract(contract)
    if not rulebook().is_listed(found, clock.now()):
        raise reasons.NOT_LISTED(contract=found.code)
    if not found.product.on_tick(price):
        raise reasons.OFF_TICK(price=price, tick_size=found.product.tick_size)
    asked_at = timezone.now()
    with waiting.asking_simulator():
        changed = control.set_price(contract=found.code, price=price, previous_settlement=previous_settlement)
    answered_at = timezone.now()

    def has_arrived() -> bool:
        quote = prices.latest([found.code]).get(found.code)
        if (
            quote is None
            or quote.received_at < asked_at
            or previous_settlement not in (None, quote.settlement)
        ):
            return False
        moved_on = not settings.SANDBOX_STILL and quote.received_at > answered_at
        return quote.last == price or moved_on

    waiting.until(has_arrived)
    waiting.until_booked(changed)
    assess_holders([found.code])
    return prices.latest([found.code])[found.code]


def correct_trade(*, fill_id: int, quantity: int, price: Decimal | None) -> None:
    """Have the exchange correct a trade or, with no lots, cancel it."""
    fill = Fill.objects.get(id=fill_id)
    ref = fill.order.instructions.filter(state=Instruction.State.ACCEPTED).earliest("id").ref
    with waiting.asking_simulator():
        control.correct(ref=ref, trade_id=fill.execution_id, quantity=quantity, price=price)
    waiting.until(Correction.objects.filter(order=fill.order, refers_to=fill.execution_id).exists)
    assess_holders([fill.contract])


def assess_holders(contracts: Iterable[str]) -> None:
    """The risk role does this too, within moments; doing it here lets the caller read the result at once."""
    holders = Position.objects.filter(contract__in=contracts).values_list("account", flat=True)
    called = MarginCall.objects.filter(status=MarginCall.Status.OPEN).values_list("account", flat=True)
    for account_id in sorted({*holders, *called}):
        calls.assess(account_id=account_id)
