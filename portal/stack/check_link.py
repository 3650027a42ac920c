"""The command `portal check-link`. The check itself is in `trading.exchange.link_check`."""

import argparse
import logging
import os
import signal
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from decimal import Decimal, InvalidOperation
from pathlib import Path

from django.db import ProgrammingError

from accounts.core.redis import presence
from portal.stack import servers, setup
from portal.stack.children import Child, StackError, stop_all
from portal.stack.home import Home

STEP_SECONDS, MOST_SECONDS = 20, 300


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--contract",
        action="append",
        default=[],
        metavar="CODE",
        help="a contract, or a product for its nearest month; may be repeated (every product)",
    )
    parser.add_argument(
        "--test-order",
        metavar="ACCOUNT",
        help="place, amend and cancel a far-off bid for one lot, on this account number or exchange id",
    )
    parser.add_argument("--price", type=_price, help="of that bid, in the portal's units (up to 10%% under)")
    parser.add_argument(
        "--timeout", type=_seconds, default=STEP_SECONDS, metavar="SECONDS", help="for each step (20)"
    )
    parser.add_argument("--data", type=Path, metavar="DIR", help="a demo's folder, running or not")
    parser.set_defaults(command=run)


def run(given: argparse.Namespace) -> int:
    if given.test_order is not None and len(given.contract) != 1:
        raise StackError("--test-order needs exactly one --contract.")
    if given.price is not None and given.test_order is None:
        raise StackError("--price is for a --test-order.")
    with setup.database(given.data, upgrade=True) as stopped_demo:
        from trading.exchange.link_check.progress import Progress
        from trading.exchange.link_check.steps import check

        setup.check()
        for name in ("trading.exchange", "psycopg.pool"):  # Their warnings would bury the findings.
            logging.getLogger(name).setLevel(logging.CRITICAL)
        progress = Progress(_write, given.timeout)
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, lambda *_: progress.stop.set())
        try:
            with _simulator(stopped_demo) if stopped_demo else nullcontext():
                passed = check(progress, codes=given.contract, account=given.test_order, price=given.price)
        except ProgrammingError as error:
            raise StackError(f"The database is not up to date. Run `portal setup`. ({error})") from None
    _write("The check passed." if passed else "The check failed.")
    return 0 if passed else 1


@contextmanager
def _simulator(demo: Home) -> Iterator[None]:
    command = [sys.executable, "-P", "-m", "portal", "run", "simulator"]
    simulator = Child("simulator", command, home=demo.path, env=os.environ)
    simulator.start()
    try:
        deadline = time.monotonic() + servers.START_SECONDS
        while not presence.is_up("simulator"):
            if not simulator.is_running or time.monotonic() > deadline:
                raise StackError(f"The simulator did not start. {simulator.last_words()}")
            time.sleep(0.05)
        yield
    finally:
        stop_all([simulator])


def _write(line: str) -> None:
    with suppress(OSError):  # A terminal that has closed must not keep the test order from being cancelled.
        print(line, flush=True)


def _price(text: str) -> Decimal:
    with suppress(InvalidOperation):
        if abs(price := Decimal(text)) < 10**9:
            return price
    raise argparse.ArgumentTypeError(f"{text!r} is not a price such as 405.25")


def _seconds(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) <= MOST_SECONDS:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds from 1 to {MOST_SECONDS}")
    return int(text)
