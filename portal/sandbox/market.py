"""The controls that act on the simulated market."""

from decimal import Decimal

from django.conf import settings
from django.db.models import QuerySet
from django.utils import timezone

from accounts.core import clock
from accounts.core.days import book_date
from portal.sandbox import waiting
from trading.exchange import feed
from trading.exchange.checking.vouching import vouching_for
from trading.exchange.simulator import control
from trading.markets import prices
from trading.markets.contracts import Contract, pattern
from trading.markets.quote import Quote
from trading.markets.selectors import rulebook
from trading.orders import reasons
from trading.orders.entry import price_demand
from trading.orders.entry.context import find_contract
from trading.orders.models import Correction, Fill, Instruction
from trading.positions.models import Position
from trading.risk import ladder
from trading.risk.models import ForcedClose, MarginCall

ROUNDS, BATCH = 20, 200


def set_price(
    *, contract: str, price: Decimal, previous_settlement: Decimal | None = None, locked: bool = False
) -> Quote:
    found, now = find_contract(contract), clock.now()
    if not found.product.on_tick(price):
        raise reasons.OFF_TICK(price=price, tick_size=found.product.tick_size)
    with vouching_for(found.code):
        if rulebook().is_listed(found, now):
            _trade_at(found, price, previous_settlement, locked)
        elif found.prompt and found.prompt >= book_date(now):  # MXV's own price for an older LME contract.
            feed.push(ticks=[{"contract": found.code, "time": now, "last": price}])
        else:
            raise reasons.NOT_LISTED(contract=found.code)
    run_ladder(Position.objects.filter(contract__regex=pattern(found.product)))
    return prices.latest([found.code])[found.code]


def _trade_at(found: Contract, price: Decimal, previous_settlement: Decimal | None, locked: bool) -> None:
    price_demand.note(price_demand.ASKED, [found.code])
    asked_at = timezone.now()
    with waiting.asking_simulator():
        changed = control.set_price(
            contract=found.symbol, price=price, previous_settlement=previous_settlement, locked=locked
        )
    answered_at = timezone.now()

    def has_arrived() -> bool:
        quote = prices.latest([found.code]).get(found.code)
        if not waiting.are_prices_simulated():
            return quote is not None
        if (
            quote is None
            or quote.holds
            or quote.received_at < asked_at
            or previous_settlement not in (None, quote.settlement)
        ):
            return False
        moved_on = not settings.SANDBOX_STILL and quote.received_at > answered_at
        return quote.last == price or moved_on

    waiting.until(has_arrived)
    waiting.until_booked(changed)
    settled_on = prices.latest([found.code])[found.code].settled_on
    if previous_settlement is not None and settled_on:
        prices.record_settlements(
            trade_date=settled_on, prices={found.code: previous_settlement}, overwrite=True
        )


def correct_trade(*, fill_id: int, quantity: int, price: Decimal | None) -> None:
    """Have the exchange correct a trade or, with no lots, cancel it."""
    fill = Fill.objects.get(id=fill_id)
    ref = fill.order.instructions.filter(state=Instruction.State.ACCEPTED).earliest("id").ref
    with waiting.asking_simulator():
        control.correct(ref=ref, trade_id=fill.execution_id, quantity=quantity, price=price)
    waiting.until(Correction.objects.filter(order=fill.order, refers_to=fill.execution_id).exists)
    run_ladder(Position.objects.filter(contract=fill.contract))


def run_ladder(positions: QuerySet[Position]) -> None:
    """The risk role does this too, within moments; doing it here lets the caller read the result at once."""
    called = MarginCall.objects.filter(status=MarginCall.Status.OPEN).values_list("account", flat=True)
    accounts = sorted({*positions.values_list("account", flat=True), *called})
    for _ in range(ROUNDS):
        for start in range(0, len(accounts), BATCH):
            batch = accounts[start : start + BATCH]
            done = {each.valuation.account.id for each in ladder.assess_together(account_ids=batch)}
            for account_id in sorted(set(batch) - done):
                ladder.assess(account_id=account_id)
        closes = ForcedClose.objects.filter(status=ForcedClose.Status.RUNNING, obstacle="")
        accounts = list(closes.values_list("account", flat=True).distinct())
        waiting.until_answered()
        if not accounts:
            return
