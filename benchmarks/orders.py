"""Order entry: how many a second, and how soon a fill is on the screen."""

import asyncio
import random
import secrets
import time
from statistics import median

import uvloop

from benchmarks import floor, population, report
from benchmarks.clients import Http, Socket
from benchmarks.system import System, wait
from trading.orders.models import Instruction, Order

CLIENTS, TRADERS, SECONDS = 16, 1000, 15


def throughput(system: System, label: str, *, resting: bool = True) -> None:
    baseline = floor.per_second(clients=CLIENTS, seconds=10)
    uvloop.run(_trade(system, resting, seconds=5))
    _until_answered()
    before = Order.objects.latest("id").id
    with system.cpu_seconds() as cpu:
        began = time.monotonic()
        sent = uvloop.run(_trade(system, resting, seconds=SECONDS))
        _until_answered()
        rate = sent / (time.monotonic() - began)
    taken = Order.objects.filter(id__gt=before, status__in=["working", "filled"]).count()
    if taken != sent:
        raise RuntimeError(f"The exchange took {taken} of {sent} orders.")
    report.show(label, f"{rate:,.0f}/s, 1/{baseline / rate:.1f} of pgbench's {baseline:,.0f}/s")
    report.costs(cpu, sent)


def latency(system: System) -> None:
    transaction = 1 / floor.per_second(clients=1, seconds=5)
    waits = uvloop.run(_one_by_one(system))[20:]
    report.show("One client: order sent to fill on its websocket", report.spread(waits))
    report.show(
        "  in pgbench transactions", f"{median(waits) / transaction:.1f} of {transaction * 1000:.2f} ms"
    )


async def place(http: Http, number: int, *, resting: bool) -> None:
    """An opening order, so that every rule applies."""
    held = random.choice(population.holdings()[number % population.GROUPS])
    price = (
        {"type": "limit", "limit_price": held.after(-random.randint(5, 30))}
        if resting
        else {"type": "market"}
    )
    terms = {"client_order_id": secrets.token_hex(8), "contract": held.code, "side": "buy", "quantity": 1}
    await http.post("orders", population.token_of(number), **terms, **price)


def rich_account() -> int:
    return random.randrange(TRADERS // 8) * population.GROUPS + random.randint(2, 9)


async def _trade(system: System, resting: bool, *, seconds: float) -> int:
    async def client() -> int:
        http, sent = await Http.to(system.demo.url), 0
        while time.monotonic() < until:
            await place(http, rich_account(), resting=resting)
            sent += 1
        http.close()
        return sent

    until = time.monotonic() + seconds
    return sum(await asyncio.gather(*(client() for _ in range(CLIENTS))))


async def _one_by_one(system: System) -> list[float]:
    number, fills, waits = rich_account(), asyncio.Queue[float](), []
    http, socket = await Http.to(system.demo.url), await Socket.to(system.demo.details["stream_url"])
    socket.hear = lambda text, at: fills.put_nowait(at) if text.startswith(b'{"type":"fill"') else None
    socket.send(type="auth", token=population.token_of(number))
    await asyncio.sleep(1)
    for _ in range(220):
        began = time.monotonic()
        await place(http, number, resting=False)
        waits.append(await fills.get() - began)
        await asyncio.sleep(0.05)
    return waits


def _until_answered() -> None:
    wait(lambda: not Instruction.objects.filter(state__in=Instruction.LIVE).exists())
