import argparse
import resource
import tempfile
import time
from pathlib import Path

from benchmarks.harness import report
from benchmarks.harness.system import System

PARTS = (
    "orders",
    "history",
    "rare",
    "screens",
    "painting",
    "office",
    "risk",
    "stream",
    "takeover",
    "soak",
    "trailing",
    "close",
    "outages",
)


def main() -> None:
    parser = argparse.ArgumentParser(prog="make bench ARGS=...")
    parser.add_argument("--accounts", type=int, default=100_000, help="10,000 or more (100,000)")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--soak-minutes", type=int, default=10)
    given = parser.parse_args()
    if given.accounts < 10_000:
        parser.error("--accounts must be 10000 or more")
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)
    with tempfile.TemporaryDirectory() as folder:
        system = System(Path(folder) / "demo")
        try:
            measure(system, given.accounts, given.only, given.soak_minutes)
        finally:
            system.stop()


def measure(system: System, accounts: int, parts: list[str], soak_minutes: int) -> None:
    from benchmarks import (
        closing,
        office,
        orders,
        outages,
        painting,
        rare,
        risk,
        screens,
        soak,
        stream,
        takeover,
        trailing,
    )
    from benchmarks.harness import population

    print(f"{accounts:,} accounts with three positions each", flush=True)
    for group in population.holdings():
        for held in group:
            system.demo.price(held.code, held.price)
    population.load(accounts)
    # The risk and the stream are timed from prices that this process sends, so the exchange's are off.
    system.restart(PORTAL_FIX_PRICES="0")
    if "risk" in parts:
        risk.revaluing()
        risk.calls(system)
        risk.crash(system, accounts)
    if "office" in parts:
        office.introduce(accounts)
        office.measure(system)
    if "stream" in parts:
        stream.measure(system)
    if "takeover" in parts:
        takeover.measure(system)
    if "outages" in parts:
        outages.measure()
    if "close" in parts:
        closing.measure(system, accounts, "Day close, when every account has traded")
        closing.measure(system, accounts, "Day close, when they only hold")
    if {"office", "close"} <= {*parts}:
        office.earnings(system)
    if {"orders", "history", "rare", "screens"} & {*parts}:
        system.restart()
        orders.latency(system)
        orders.throughput(system, "Limit orders acknowledged, 16 clients with tokens")
        orders.throughput(system, "The same from browsers", browser=True)
    if "screens" in parts:
        screens.measure(system)
    if "rare" in parts:
        rare.stress_test(system)
        rare.recovery(system)
        rare.member_limit(system)
    if "history" in parts:
        population.add_history(population.SIGNED_IN, 1_000_000)
        system.restart()
        orders.throughput(system, "The same, after a million more orders and ledger entries")
    if "orders" in parts:
        orders.throughput(system, "Market orders filled and booked, 16 clients", resting=False)
    if "soak" in parts:
        system.restart(PORTAL_FIX_PRICES="0")
        soak.measure(system, soak_minutes)
    if "painting" in parts:  # Late, because it leaves 100 contracts priced.
        system.restart(PORTAL_FIX_PRICES="0")
        system.wait_until_idle()
        painting.measure(system)
    if "trailing" in parts:
        system.restart()
        trailing.measure(system)
    if "close" in parts:  # Last, because the worker goes on to mail every customer.
        closing.restate(system, accounts)
    began = time.monotonic()
    checked = system.demo.portal("check-books")
    report.show("check-books", f"{checked.stdout[:500].strip()} {time.monotonic() - began:.1f} s")
    checked.check_returncode()


main()
