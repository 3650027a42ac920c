"""What the steps of a check share: its findings, and waiting with a time limit."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from queue import Empty
from threading import Event
from typing import Any

from django.db import connection

from trading.exchange.link import Events

POLL_SECONDS = 0.05


@dataclass
class Progress:
    write: Callable[[str], None]
    step_seconds: float
    stop: Event = field(default_factory=Event)
    """Set it to end the check early. A test order is still cancelled."""
    has_failed: bool = False

    def ok(self, text: str) -> None:
        self._say("ok", text)

    def note(self, text: str) -> None:
        self._say("note", text)

    def fail(self, text: str) -> None:
        self.has_failed = True
        self._say("FAILED", text)

    def alarm(self, text: str) -> None:
        self.has_failed = True
        self._say("DANGER", text)

    def wait(self, is_done: Callable[[], object], *, even_if_stopped: bool = False) -> bool:
        """False if the step's time ran out first."""
        deadline = time.monotonic() + self.step_seconds
        while even_if_stopped or not self.stop.is_set():
            if is_done():
                return True
            if time.monotonic() > deadline:
                return False
            with connection.cursor() as cursor:  # A silent connection would lose the gateway's lock.
                cursor.execute("SELECT 1")
            time.sleep(POLL_SECONDS)
        raise Interrupted

    @property
    def in_time(self) -> str:
        return f"within {self.step_seconds:g} s"

    def _say(self, verdict: str, text: str) -> None:
        """The counterparty's words must not steer the terminal."""
        self.write(f"{verdict:<7}{''.join(each if each.isprintable() else ' ' for each in text)}")


class Interrupted(Exception):
    pass


def drain(events: Events) -> list[Any]:
    found = []
    try:
        while True:
            found.append(events.get_nowait())
    except Empty:
        return found


def figure(number: Decimal) -> str:
    return f"{number.normalize():f}"
