"""Memory under ticks, orders and 2,000 sockets, of which every tenth has stopped reading."""

import asyncio
import time

import uvloop

from benchmarks import orders, stream
from benchmarks.harness import report, ticks
from benchmarks.harness.clients import Http
from benchmarks.harness.system import System

ORDERS_PER_SECOND = 5


def measure(system: System, minutes: int) -> None:
    megabytes = uvloop.run(_soak(system, ticks.Feed(system), minutes))
    report.show(
        "Memory of the whole demo, each minute of the soak", " ".join(f"{mb:.0f}" for mb in megabytes) + " MB"
    )


async def _soak(system: System, feed: ticks.Feed, minutes: int) -> list[float]:
    async def trade() -> None:
        http = await Http.to(system.demo.url)
        while time.monotonic() < until:
            await orders.place(http, orders.rich_account(), resting=False)
            await asyncio.sleep(1 / ORDERS_PER_SECOND)

    sockets = await stream.sign_in(system, range(stream.SOCKETS))
    for number, socket in enumerate(sockets):
        socket.send(type="subscribe", contracts=[held.code for held in feed.everything[:5]])
        if number % 10 == 5:
            socket.transport.pause_reading()
    await feed.reset()
    until, megabytes = time.monotonic() + minutes * 60, []
    load = asyncio.gather(feed.run(ticks.wobbling(feed.everything), minutes * 60), trade())
    for _ in range(minutes):
        await asyncio.sleep(59)
        megabytes.append(await asyncio.to_thread(system.memory_mb))
    await load
    for socket in sockets:
        socket.transport.abort()
    return megabytes
