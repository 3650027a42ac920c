"""Prices, pushed as a vendor's feed would. Each is timed from when it was due to be sent."""

import asyncio
import time
from collections.abc import Callable, Iterable, Iterator
from datetime import timedelta
from itertools import cycle, islice

from django.utils import timezone

from accounts.core import clock
from benchmarks.harness import population
from benchmarks.harness.clients import Http
from benchmarks.harness.population import Held
from benchmarks.harness.system import System
from trading.exchange.checking.vouching import EVERY_CONTRACT, vouching_for

PER_SECOND, PER_REQUEST = 200, 5
Tick = tuple[Held, int]
"""A contract, and how many ticks its price is from the first."""


class Feed:
    def __init__(self, system: System) -> None:
        self._system, self._offset = system, clock.read_offset()
        self.everything = [held for group in population.holdings() for held in group]

    async def push(self, ticks: Iterable[Tick], **more: object) -> None:
        http = await Http.to(self._system.demo.url)
        await self._send(http, list(ticks), **more)
        http.close()

    async def reset(self) -> None:
        """Back to the first prices, which the price check would hold as a jump, and with no band to leave."""
        with vouching_for(EVERY_CONTRACT):
            await self.push(((held, 0) for held in self.everything), unlimited=True)

    async def run(
        self, ticks: Iterator[Tick], seconds: float, note: Callable[[Tick, float], None] | None = None
    ) -> None:
        http, began = await Http.to(self._system.demo.url), time.monotonic()
        for request in range(int(seconds * PER_SECOND / PER_REQUEST)):
            due = began + request * PER_REQUEST / PER_SECOND
            await asyncio.sleep(due - time.monotonic())
            batch = list(islice(ticks, PER_REQUEST))
            for tick in batch if note else ():
                note(tick, due)  # type: ignore[misc]
            await self._send(http, batch)
        http.close()

    async def _send(self, http: Http, ticks: list[Tick], **more: object) -> None:
        now = (timezone.now() + self._offset - timedelta(milliseconds=1)).isoformat()
        written = [{"contract": held.code, "time": now, "last": held.after(n), **more} for held, n in ticks]
        await http.post("feed/prices", self._system.demo.staff.token, ticks=written)


def wobbling(contracts: list[Held]) -> Iterator[Tick]:
    return cycle([(held, n) for n in (1, 0) for held in contracts])
