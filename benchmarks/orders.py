"""Order entry: how many a second, and how soon a fill is on the screen."""

import asyncio
import math
import random
import secrets
import time
from collections import Counter, defaultdict
from statistics import median

import uvloop

from accounts.notices.models import Delivery
from benchmarks import floor
from benchmarks.harness import population, report
from benchmarks.harness.clients import Http, Socket
from benchmarks.harness.system import System, wait
from trading.exchange.models import FixMessage
from trading.orders.models import Instruction, Order

CLIENTS, ROUNDS, SECONDS = 16, 5, 6
PAUSE_SECONDS = 0.05
"""Between one client's orders, for the mail and the figures of the last one to be done."""


def throughput(system: System, label: str, *, resting: bool = True, browser: bool = False) -> None:
    """It alternates with pgbench, as a shared machine's speed drifts."""
    uvloop.run(_trade(system, resting, browser, seconds=5))
    _until_answered()
    before, rates, baselines, sent, cpu = Order.objects.latest("id").id, [], [], 0, Counter[str]()
    for _ in range(ROUNDS):
        baselines.append(floor.per_second(clients=CLIENTS, seconds=4))
        with system.cpu_seconds() as spent:
            began = time.monotonic()
            count = uvloop.run(_trade(system, resting, browser, seconds=SECONDS))
            _until_answered()
            rates.append(count / (time.monotonic() - began))
        wait(lambda: not Delivery.objects.filter(sent_at=None).exists())  # Or it would slow pgbench.
        sent += count
        cpu.update(spent)
    taken = Order.objects.filter(id__gt=before, status__in=["working", "filled"]).count()
    if taken != sent:
        raise RuntimeError(f"The exchange took {taken} of {sent} orders.")
    rate, baseline = median(rates), median(baselines)
    report.show(label, f"{rate:,.0f}/s, 1/{baseline / rate:.1f} of pgbench's {baseline:,.0f}/s")
    report.show("  each round", " ".join(f"1/{b / r:.1f}" for b, r in zip(baselines, rates, strict=True)))
    report.costs(cpu, sent)


def latency(system: System) -> None:
    uvloop.run(one_by_one(system))
    baselines, trips = [], []
    for _ in range(ROUNDS):
        baselines.append(1 / floor.per_second(clients=1, seconds=2))
        trips += uvloop.run(one_by_one(system))
    transaction, waits = median(baselines), [filled - sent for sent, filled in trips]
    report.show("One client: order sent to fill on its websocket", report.spread(waits))
    report.show(
        "  in pgbench transactions", f"{median(waits) / transaction:.1f} of {transaction * 1000:.2f} ms"
    )
    report.show("  median ms until", _stages([sent for sent, _ in trips]))


def _stages(sent_at: list[float]) -> str:
    """Of the latest orders, from the times on their rows."""
    stages = defaultdict[str, list[float]](list)
    for sent, request in zip(sent_at[::-1], Instruction.objects.order_by("-id")[: len(sent_at)], strict=True):
        out, *_, filled = FixMessage.objects.filter(ref=request.ref).order_by("id")
        times = {
            "checked": request.queued_at,
            "taken": request.sent_at,
            "sent": out.time,
            "filled": filled.time,
        }
        for name, at in times.items():
            stages[name].append(at.timestamp() - sent if at else math.nan)
    return ", ".join(f"{name} {median(seconds) * 1000:.1f}" for name, seconds in stages.items())


async def place(http: Http, number: int, *, resting: bool, browser: bool = False) -> None:
    """An opening order, so that every rule applies."""
    held = random.choice(population.holdings()[number % population.GROUPS])
    price = (
        {"type": "limit", "limit_price": held.after(-random.randint(5, 30))}
        if resting
        else {"type": "market"}
    )
    terms = {"client_order_id": secrets.token_hex(8), "contract": held.code, "side": "buy", "quantity": 1}
    if browser:
        await http.post_as_browser(
            "orders", population.cookie_of(number), population.CSRF_TOKEN, **terms, **price
        )
    else:
        await http.post("orders", population.token_of(number), **terms, **price)


def rich_account() -> int:
    return random.randrange(population.SIGNED_IN // population.GROUPS) * population.GROUPS + random.randint(
        2, 9
    )


async def _trade(system: System, resting: bool, browser: bool, *, seconds: float) -> int:
    async def client() -> int:
        http, sent = await Http.to(system.demo.url), 0
        while time.monotonic() < until:
            try:
                await place(http, rich_account(), resting=resting, browser=browser)
                sent += 1
            except RuntimeError as refusal:
                if '"busy"' not in str(refusal):  # With more cores, web can outrun the gateway.
                    raise
                await asyncio.sleep(0.1)
        http.close()
        return sent

    until = time.monotonic() + seconds
    return sum(await asyncio.gather(*(client() for _ in range(CLIENTS))))


async def one_by_one(system: System, count: int = 50) -> list[tuple[float, float]]:
    """When each order was sent and its fill heard, by the wall clock."""
    number, fills, trips = rich_account(), asyncio.Queue[float](), []
    http, socket = await Http.to(system.demo.url), await Socket.to(system.demo.details["stream_url"])
    socket.hear = lambda text, at: (
        fills.put_nowait(time.time()) if text.startswith(b'{"type":"fill"') else None
    )
    socket.send(type="auth", token=population.token_of(number))
    await asyncio.sleep(0.3)
    for _ in range(count):
        sent = time.time()
        await place(http, number, resting=False)
        trips.append((sent, await fills.get()))
        await asyncio.sleep(PAUSE_SECONDS)
    http.close()
    socket.transport.abort()
    return trips


def _until_answered() -> None:
    wait(lambda: not Instruction.objects.filter(state__in=Instruction.LIVE).exists())
