"""The system under measurement: a real demo, whose database this process can also reach."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain
from pathlib import Path

import psutil

from portal.stack import home, setup
from tests.support.demo import Demo

# Rate limits are counted, as in production, but set out of reach.
SETTINGS = {
    "PORTAL_ORDERS_PER_MINUTE": "100000",
    "PORTAL_REQUESTS_PER_MINUTE": "100000",
}


class System:
    def __init__(self, data: Path) -> None:
        self._data = data
        self._start({})
        folder = home.Home(data)
        folder.claim()
        os.environ.update({name: value for name, value in folder.environment().items() if name != home.MARK})
        setup.start_django()

    def restart(self, **settings: str) -> None:
        self.stop()
        self._start(settings)

    def stop(self) -> None:
        setup.disconnect()
        self.demo.stop()

    def wait_until_idle(self) -> None:
        """Until what earlier parts left to do, such as mail and recovering orders, is done."""

        def is_idle() -> bool:
            with self.cpu_seconds() as spent:
                time.sleep(4)
            return sum(spent.values()) < 1.5

        wait(is_idle)

    def memory_mb(self) -> float:
        """Proportional set size, so that PostgreSQL's shared buffers count once."""
        everything = [psutil.Process(self.demo.process.pid), *chain(*self._roles().values())]
        return _total(everything, lambda process: process.memory_full_info().pss) / 10**6

    @contextmanager
    def cpu_seconds(self) -> Iterator[dict[str, float]]:
        """Filled in afterwards, by role."""

        def read() -> dict[str, float]:
            roles = self._roles() | {"clients": [psutil.Process()]}
            return {role: _total(found, lambda p: sum(p.cpu_times()[:4])) for role, found in roles.items()}

        before, spent = read(), dict[str, float]()
        yield spent
        spent.update({role: seconds - before[role] for role, seconds in read().items()})

    def _roles(self) -> dict[str, list[psutil.Process]]:
        leaders = {role: psutil.Process(pid) for role, pid in self.demo.pids().items()}
        return {role: [process, *process.children(recursive=True)] for role, process in leaders.items()}

    def _start(self, settings: dict[str, str]) -> None:
        self.demo = Demo(self._data, env=SETTINGS | settings).start()


def _total(processes: list[psutil.Process], of: Callable[[psutil.Process], float]) -> float:
    total = 0.0
    for process in processes:
        with suppress(psutil.NoSuchProcess):  # PostgreSQL's come and go.
            total += of(process)
    return total


def wait(until: Callable[[], object], *, seconds: float = 600, every: float = 0.05) -> None:
    deadline = time.monotonic() + seconds
    while not until():
        if time.monotonic() > deadline:
            raise TimeoutError(until)
        time.sleep(every)
