"""The stream: how soon 2,000 sockets see a tick in their ratio, and how many messages it can send."""

import asyncio
import gc
import json
import subprocess
import sys
import time
from collections.abc import Iterable
from contextlib import ExitStack
from functools import partial
from itertools import count

import uvloop

from benchmarks.harness import population, report, ticks
from benchmarks.harness.clients import Socket
from benchmarks.harness.population import GROUPS
from benchmarks.harness.system import System, wait
from portal.stack.home import free_port, is_free

SOCKETS, SECONDS = 2000, 15


def measure(system: System) -> None:
    system.wait_until_idle()
    baseline = _group_send_per_second()
    gc.disable()  # A collection here would stop every client for 200 ms, which would count as the stream's.
    waits, per_second = uvloop.run(_follow(system, ticks.Feed(system)))
    gc.enable()
    report.show(f"Tick to new ratio on {SOCKETS:,} sockets, at 200 ticks/s", report.spread(waits))
    report.show(
        "Messages sent, when each socket also wants 30 quotes",
        f"{per_second:,.0f}/s, {per_second / baseline:.1f} times group_send's {baseline:,.0f}/s",
    )


async def sign_in(system: System, numbers: Iterable[int]) -> list[Socket]:
    sockets = []
    for number in numbers:
        sockets.append(await Socket.to(system.demo.details["stream_url"]))
        sockets[-1].send(type="auth", token=population.token_of(number))
    while not all(socket.received for socket in sockets):
        await asyncio.sleep(0.1)
    return sockets


async def _follow(system: System, feed: ticks.Feed) -> tuple[list[float], float]:
    """Every tick is upward and every account long, so an account's P&L says which ticks it includes."""
    await feed.reset()
    sockets, heard = (
        await sign_in(system, range(SOCKETS)),
        [list[tuple[float, bytes]]() for _ in range(SOCKETS)],
    )
    sent: list[tuple[ticks.Tick, float]] = []

    def hear(log: list[tuple[float, bytes]], text: bytes, at: float) -> None:
        if text.startswith(b'{"type":"account"'):
            log.append((at, text))

    for socket, log in zip(sockets, heard, strict=True):
        socket.hear = partial(hear, log)
    rising = ((held, step) for step in count(1) for held in feed.everything)
    await feed.reset()
    with report.steal_time():
        await feed.run(rising, SECONDS, lambda tick, at: sent.append((tick, at)))
    await asyncio.sleep(2)
    for socket in sockets:
        socket.hear = lambda text, at: None
        socket.send(type="subscribe", contracts=[held.code for held in feed.everything])
    await feed.run(rising, 5)
    feeding = asyncio.create_task(feed.run(rising, SECONDS))
    per_second = await _count(sockets, SECONDS - 1)
    await feeding
    for socket in sockets:
        socket.transport.abort()
    await feed.reset()
    return [each for number, log in enumerate(heard) for each in _waits(number, log, sent)], per_second


def _waits(
    number: int, log: list[tuple[float, bytes]], sent: list[tuple[ticks.Tick, float]]
) -> Iterable[float]:
    """For each tick of the account's contracts, until the first message that includes it."""
    own = {held.code for held in population.holdings()[number % GROUPS]}
    told = ((at, int(json.loads(text)["data"]["unrealized_pnl"])) for at, text in log)
    arrived, gain, expected = 0.0, 0, 0.0
    for (held, _), at in sent:
        if held.code in own:
            expected += float(held.tick_vnd) * population.lots_of(number)
            while gain < expected - 1:
                arrived, gain = next(told)
            yield arrived - at


async def _count(sockets: list[Socket], seconds: float) -> float:
    before, began = sum(socket.received for socket in sockets), time.monotonic()
    await asyncio.sleep(seconds)
    return (sum(socket.received for socket in sockets) - before) / (time.monotonic() - began)


def _group_send_per_second() -> float:
    def start(*arguments: object) -> None:
        process = subprocess.Popen([sys.executable, "-m", "benchmarks.group_send", *map(str, arguments)])
        stack.callback(process.wait)
        stack.callback(process.kill)

    async def listen() -> float:
        sockets = [await Socket.to(f"ws://127.0.0.1:{port}/s{number}") for number in range(SOCKETS)]
        start("send", SOCKETS)
        await asyncio.sleep(3)
        return await _count(sockets, 10)

    port = free_port()
    with ExitStack() as stack:
        start("serve", port)
        wait(lambda: not is_free(port), seconds=30)
        return uvloop.run(listen())
