"""Work that is seldom done, and grows with the whole market."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from timeit import timeit

import uvloop

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.redis import presence
from accounts.users.models import User
from benchmarks import orders
from benchmarks.harness import browser, report
from benchmarks.harness.clients import Http
from benchmarks.harness.system import System, wait
from trading.orders import states
from trading.orders.entry import limits
from trading.orders.models import Order


def stress_test(system: System) -> None:
    test = partial(browser.of_staff(system).submit_job, "/office/stress-test/", others="-3")
    with ThreadPoolExecutor(1) as thread:
        seconds, trips = thread.submit(timeit, test, number=1), []
        while not seconds.done():
            trips += uvloop.run(orders.one_by_one(system, 10))
    report.show("A stress test", f"{seconds.result():.1f} s")
    report.show("  order to fill meanwhile", report.spread([filled - sent for sent, filled in trips]))


def recovery(system: System) -> None:
    async def place() -> None:
        http = await Http.to(system.demo.url)
        await orders.place(http, orders.rich_account(), resting=True)
        http.close()

    working = Order.objects.filter(status__in=states.OPEN).count()
    system.demo.kill("gateway")
    presence.clear(presence.LINK)
    began = time.monotonic()
    wait(lambda: presence.is_up(presence.LINK))
    uvloop.run(place())
    wait(lambda: Order.objects.latest("id").status == states.Status.WORKING)
    report.show(
        f"kill -9 of the only gateway to a new order working, of {working:,}",
        f"{time.monotonic() - began:.1f} s",
    )


def member_limit(system: System) -> None:
    terms = {"scope": "member", "effective_from": book_date(clock.now()), "reason": "Benchmark"}
    staff = User.objects.filter(is_superuser=True)[0]
    limits.set_limit(**terms, lots=100_000_000, approved_by=staff)
    orders.throughput(system, "Limit orders under a member-wide position limit")
    limits.set_limit(**terms, lots=None, approved_by=staff)
