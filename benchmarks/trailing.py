"""Trailing stops in a fast market: how they follow it, and whether they make a forced close late."""

import asyncio
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from decimal import Decimal
from itertools import count
from threading import Event, Thread

import uvloop
from django.db.models import F

from accounts.core import clock
from benchmarks.harness import population, report, ticks
from benchmarks.harness.clients import Http
from benchmarks.harness.population import EDGE, FALLING, GROUPS, Held
from benchmarks.harness.system import System, wait
from trading.exchange.checking.vouching import vouching_for
from trading.exchange.simulator import control
from trading.markets.prices import latest
from trading.orders.models import Instruction, Order, Step, Trail
from trading.risk.models import ForcedClose, MarginCall

STOPS, CLIENTS = 5000, 8
TRAIL_TICKS, RALLY_TICKS = 20, 50
CLOSES = 20
"""Forced closes in each round. Their deadlines are about half a second apart."""
LATE_SECONDS = 3
"""From a deadline to the fill. The risk role looks for deadlines once a second."""
CORN_TICK, CORN_TICK_VND = Decimal("0.25"), 326_250


def measure(system: System) -> None:
    _forced_closes(system, "ZCEZ26", "Forced close, deadline to fill, in a still market")
    uvloop.run(_place(system))
    wait(lambda: Order.objects.filter(trail__isnull=False, status="working").count() == STOPS, every=0.5)
    moves = Instruction.objects.filter(order__trail__isnull=False, ask="amend", state="accepted")
    with _rally() as prices:
        began = time.monotonic()
        _forced_closes(system, "ZCEH27", f"The same, while {STOPS:,} trailing stops follow a rally")
        seconds = time.monotonic() - began
        moved = moves.count()
    report.show("  prices; stops moved", f"{len(prices) / seconds:.0f}/s; {moved / seconds:.0f}/s")
    began = time.monotonic()
    behind = Trail.objects.filter(best__gt=F("order__stop_price") + F("order__trail"))
    wait(lambda: not behind.exists(), every=0.5)
    report.show("  until every stop is in its place, after the rally", f"{time.monotonic() - began:.0f} s")


def _trailed() -> list[Held]:
    return [group[0] for number, group in enumerate(population.holdings()) if number not in (FALLING, EDGE)]


async def _place(system: System) -> None:
    """One stop in each of the first rich accounts."""
    rich = (number for number in count() if number % GROUPS not in (FALLING, EDGE))
    left = [next(rich) for _ in range(STOPS)]

    async def client() -> None:
        http = await Http.to(system.demo.url)
        while left:
            number = left.pop()
            held = population.holdings()[number % GROUPS][0]
            await http.post(
                "orders",
                population.token_of(number),
                client_order_id="trailing",
                contract=held.code,
                side="sell",
                type="stop",
                quantity=1,
                trail=str(TRAIL_TICKS * held.contract.product.tick_size),
            )
        http.close()

    await asyncio.gather(*(client() for _ in range(CLIENTS)))


@contextmanager
def _rally() -> Iterator[list[Decimal]]:
    """Every price differs from the last, and the highs rise about a tick a second. Yields those sent."""
    prices, done = list[Decimal](), Event()

    def run() -> None:
        began = time.monotonic()
        for step in count():
            for held in _trailed():
                if done.wait(began + len(prices) / ticks.PER_SECOND - time.monotonic()):
                    return
                prices.append(held.after(min(step // 25, RALLY_TICKS) + step % 3))
                _move(held.code, prices[-1])

    thread = Thread(target=run)
    thread.start()
    try:
        yield prices
    finally:
        done.set()
        thread.join()


def _move(contract: str, price: Decimal) -> None:
    """At the exchange, so that the price takes the whole way: FIX, the price check, Redis and risk."""
    control.set_price(contract=contract, price=price, previous_settlement=None, locked=False)


def _forced_closes(system: System, contract: str, what: str) -> None:
    """Each tick of a fall takes one more account under the liquidation level. Then their time comes."""
    numbers = _holders(system, contract)
    calls = MarginCall.objects.filter(account__number__in=numbers, closes_from__isnull=False)
    price = Decimal(434)
    while calls.count() < CLOSES:
        _move(contract, price := price - CORN_TICK)
        time.sleep(0.5)
    deadlines = {id_: at for id_, at in calls.values_list("account", "closes_from") if at}
    clock.move_to(min(deadlines.values()) - timedelta(seconds=5))
    control.catch_up()
    done = ForcedClose.objects.filter(account__in=deadlines, status="done")
    wait(lambda: done.count() == CLOSES, seconds=120, every=0.5)
    fills = Step.objects.filter(order__account__in=deadlines, order__origin="liquidation", status="filled")
    seconds = [
        (at - deadlines[id_]).total_seconds() for id_, at in fills.values_list("order__account", "time")
    ]
    late = sum(each > LATE_SECONDS for each in seconds)
    report.show(what, f"{report.spread(seconds)}; {late} over {LATE_SECONDS} s")
    made = Order.objects.filter(account__in=deadlines, origin="liquidation").values_list("account", "time")
    seconds = [(at - deadlines[id_]).total_seconds() for id_, at in made]
    report.show("  until the risk role had made the order", report.spread(seconds))


def _holders(system: System, contract: str) -> list[str]:
    """New accounts with one lot bought at 450.25, each with a tick's worth more cash than the last."""
    with vouching_for(contract):
        control.set_price(
            contract=contract, price=Decimal(450), previous_settlement=Decimal(450), locked=False
        )
        wait(lambda: (quote := latest([contract]).get(contract)) and quote.last == 450, seconds=30)
    customers = [system.demo.customer(cash=37_500_000 + n * CORN_TICK_VND) for n in range(CLOSES)]
    for customer in customers:
        customer.reaches(customer.order(contract, 1), "filled")
    return [customer.get("account")["number"] for customer in customers]
