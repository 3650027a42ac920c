"""The system under measurement: a real demo, whose database this process can also reach."""

import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import psutil

from portal.stack import home, setup
from tests.support.demo import Demo

# Rate limits are counted, as in production, but set out of reach.
SETTINGS = {
    "PORTAL_WEB_PROCESSES": "2",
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

    def memory_mb(self) -> float:
        """Proportional set size, so that PostgreSQL's shared buffers count once."""
        everything = [
            psutil.Process(self.demo.process.pid),
            *(p for each in self._roles().values() for p in each),
        ]
        return sum(process.memory_full_info().pss for process in everything) / 2**20

    @contextmanager
    def cpu_seconds(self) -> Iterator[dict[str, float]]:
        """Filled in afterwards, by role."""

        def read() -> dict[str, float]:
            roles = self._roles() | {"clients": [psutil.Process()]}
            return {role: sum(sum(each.cpu_times()[:4]) for each in found) for role, found in roles.items()}

        before, spent = read(), dict[str, float]()
        yield spent
        spent.update({role: seconds - before[role] for role, seconds in read().items()})

    def _roles(self) -> dict[str, list[psutil.Process]]:
        leaders = {role: psutil.Process(pid) for role, pid in self.demo.pids().items()}
        return {role: [process, *process.children(recursive=True)] for role, process in leaders.items()}

    def _start(self, settings: dict[str, str]) -> None:
        self.demo = Demo(self._data, env=SETTINGS | settings).start()


def wait(until: Callable[[], object], *, seconds: float = 600, every: float = 0.05) -> None:
    deadline = time.monotonic() + seconds
    while not until():
        if time.monotonic() > deadline:
            raise TimeoutError(until)
        time.sleep(every)
