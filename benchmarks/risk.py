"""The risk role: re-valuing everyone, a call after a tick, and a crash."""

import time
from collections.abc import Iterator
from itertools import count, cycle, islice, pairwise
from statistics import median
from threading import Event, Thread
from timeit import repeat

import uvloop
from django.db import connection

from accounts.core import clock
from accounts.core.days import book_date
from accounts.core.redis import bus
from accounts.customers import changes
from accounts.customers.models import Account
from accounts.notices.models import Delivery, Notice
from benchmarks.harness import population, report, ticks
from benchmarks.harness.population import EDGE, FALLING, FIRST_ID, GROUPS, NEAR_THE_EDGE
from benchmarks.harness.system import System, wait
from trading.markets.selectors import rulebook
from trading.risk import screening_loader
from trading.risk.models import MarginCall
from trading.risk.screening import Screening

_AGGREGATE = """
    SELECT account.id FROM customers_account AS account
    JOIN positions_position AS held ON held.account_id = account.id
    JOIN unnest(%s::text[], %s::float[], %s::float[], %s::float[]) AS terms (contract, mark, point, margin)
        USING (contract)
    GROUP BY account.id
    HAVING account.cash + sum((mark * lots - cost) * point) < 1.2 * sum(abs(lots) * margin)
"""


def revaluing() -> None:
    """The baseline is spared the fees not yet posted, and works in floats too."""
    screening, everything = Screening(), [held for group in population.holdings() for held in group]
    began = time.monotonic()
    screening_loader.load(
        screening, list(Account.objects.values_list("id", flat=True)), rulebook(), book_date(clock.now())
    )
    report.show("Loading every account into the arrays", f"{time.monotonic() - began:.2f} s")
    terms = [(h.code, h.price, h.tick_vnd / h.contract.product.tick_size, h.margin_vnd) for h in everything]

    steps = cycle([1, 0])

    def in_arrays() -> None:
        screening.set_mark(everything[0].code, everything[0].after(next(steps)))
        screening.nominees()

    with connection.cursor() as cursor:
        columns = [list(column) for column in zip(*terms, strict=True)]
        sql = median(repeat(lambda: cursor.execute(_AGGREGATE, columns), number=1, repeat=7))
    ours = median(repeat(in_arrays, number=1, repeat=101))
    report.show(
        "Re-valuing every account",
        f"{ours * 1000:.2f} ms, {sql / ours:.0f} times faster than SQL's {sql * 1000:.0f} ms",
    )


def calls(system: System) -> None:
    """One contract falls a tick at a time among the others' ticks, and each step calls one more account."""
    feed, (falling, *still) = ticks.Feed(system), population.holdings()[EDGE]
    others = ticks.wobbling([held for held in feed.everything if held not in (falling, *still)])
    sent: dict[int, float] = {}

    def mixed() -> Iterator[ticks.Tick]:
        for step in count(1):
            yield falling, -min(step, NEAR_THE_EDGE)
            yield from islice(others, 19)

    def note(tick: ticks.Tick, at: float) -> None:
        if tick[0] is falling:
            sent.setdefault(FIRST_ID + (-tick[1] - 1) * GROUPS + EDGE, at)

    uvloop.run(feed.reset())
    with _Commits() as commits:
        uvloop.run(feed.run(mixed(), NEAR_THE_EDGE * 20 / ticks.PER_SECOND, note))
        wait(lambda: sent.keys() <= commits.first.keys(), seconds=30)
    if MarginCall.objects.filter(account__in=sent).count() != NEAR_THE_EDGE or any(
        commits.first[i] < sent[i] for i in sent
    ):
        raise RuntimeError("The calls are not those that the ticks should have made.")
    report.show(
        "Tick to margin call committed, at 200 ticks/s",
        report.spread([commits.first[i] - sent[i] for i in sent]),
    )
    uvloop.run(feed.reset())


def crash(system: System, accounts: int) -> None:
    feed, group = ticks.Feed(system), population.holdings()[FALLING]
    down = [(held, -round(held.margin_vnd * population.CRASH_SHARE / held.tick_vnd)) for held in group]
    hit = set(range(FIRST_ID + FALLING, FIRST_ID + accounts, GROUPS))
    time.sleep(3)
    uvloop.run(feed.reset())
    with _Commits() as commits, system.cpu_seconds() as cpu:
        began = time.monotonic()
        uvloop.run(feed.push(down))
        wait(lambda: len(commits.first) >= len(hit) and hit <= commits.first.keys())
    told = Notice.objects.filter(kind="margin_call", account__in=hit).order_by("id")
    ratios = [float(values["ratio"]) for values in told.values_list("values", flat=True)]
    if len(ratios) != len(hit) or any(later < earlier - 0.011 for earlier, later in pairwise(ratios)):
        raise RuntimeError("Not every account was called once, the worst first.")
    report.show(
        f"A crash that calls {len(hit):,} accounts, worst first",
        f"{max(commits.first.values()) - began:.1f} s",
    )
    report.costs(cpu, len(hit))
    wait(lambda: not Delivery.objects.filter(sent_at=None).exists(), every=0.5)
    report.show("  until the last e-mail has left", f"{time.monotonic() - began:.0f} s")
    uvloop.run(feed.reset())
    wait(lambda: not MarginCall.objects.filter(status="open").exists(), every=0.5)


class _Commits:
    """When each account's first notice was announced, which follows its commit."""

    def __enter__(self) -> "_Commits":
        self.first: dict[int, float] = {}
        self._done, self._subscription = Event(), bus.client().pubsub(ignore_subscribe_messages=True)
        self._subscription.subscribe(changes.CHANNEL)
        self._thread = Thread(target=self._listen)
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._done.set()
        self._thread.join()
        self._subscription.close()

    def _listen(self) -> None:
        while not self._done.is_set():
            if message := self._subscription.get_message(timeout=0.2):
                for change in changes.parse(message["data"]):
                    if {"account", "notice"} <= dict(change.subjects).keys():
                        self.first.setdefault(change.account_id, time.monotonic())
