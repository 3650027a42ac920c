"""How long there is no gateway, or no risk role, when the leader is killed or frozen."""

import os
import signal
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from itertools import count

import uvloop

from benchmarks import orders
from benchmarks.harness import population, report, ticks
from benchmarks.harness.clients import Http
from benchmarks.harness.population import EDGE, FIRST_ID, GROUPS
from benchmarks.harness.system import System, wait
from portal.stack.children import Child, stop_all
from trading.orders.models import Order
from trading.risk.models import MarginCall


def measure(system: System) -> None:
    feed, steps = ticks.Feed(system), count(1)

    async def order() -> None:
        with suppress(RuntimeError):  # It is refused while the link is down.
            await orders.place(await Http.to(system.demo.url), orders.rich_account(), resting=False)

    def an_order_is_filled() -> None:
        filled = Order.objects.filter(id__gt=Order.objects.latest("id").id, status="filled")
        wait(lambda: uvloop.run(order()) or filled.exists(), every=0.2)

    def a_call_is_made() -> None:
        step = next(steps)
        uvloop.run(feed.push([(population.holdings()[EDGE][0], -step)]))
        wait(MarginCall.objects.filter(account=FIRST_ID + (step - 1) * GROUPS + EDGE, status="open").exists)

    for role, works in (("gateway", an_order_is_filled), ("risk", a_call_is_made)):
        uvloop.run(feed.reset())
        killed, frozen = _without_leader(system, role, works)
        report.show(
            f"Until the standby {role} works", f"{killed:.1f} s after kill -9, {frozen:.1f} s after a freeze"
        )
    uvloop.run(feed.reset())


def _without_leader(system: System, role: str, works: Callable[[], None]) -> list[float]:
    folder = system.demo.data.with_name("standby")
    folder.mkdir(exist_ok=True)
    command, env = [sys.executable, "-m", "portal", "run", role], os.environ | {"PORTAL_FIX_PRICES": "0"}
    standby, seconds = Child(role, command, home=folder, env=env), []
    standby.start()
    try:
        # After the first, the standby leads, and the demo's restarted process stands by.
        for pids, number in ((system.demo.data / "pids", signal.SIGKILL), (folder / "pids", signal.SIGSTOP)):
            time.sleep(10)  # The standby starts, and loads the accounts.
            began, leader = time.monotonic(), int((pids / role).read_text())
            os.kill(leader, number)
            works()
            seconds.append(time.monotonic() - began)
        os.kill(leader, signal.SIGCONT)
    finally:
        stop_all([standby])
    return seconds
