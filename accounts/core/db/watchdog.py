"""Time limits on calls to PostgreSQL.

A fixed limit would either kill a long statement or wait too long for a frozen server. So a thread asks the
server, on another connection, whether it is working. If it is not, the thread shuts the sockets of the calls
that wait, which then raise `OperationalError`, and new calls fail at once until the server answers again.
"""

import logging
import math
import os
import secrets
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from threading import Event, Lock, Thread
from typing import Any, NamedTuple

import psycopg

from accounts.core.db.heartbeat import Heartbeat, Silent, process_name

log = logging.getLogger(__name__)

BEAT_SECONDS = 0.5
STEADY_SECONDS = 2
"""After its own heartbeat has paused, a process waits this long to end others: all may have paused."""


class Limits(NamedTuple):
    patience_seconds: int = 30
    """How long the server may be silent."""
    statement_seconds: float = math.inf
    """How long it may work on one statement."""
    frozen_seconds: int = 10
    """How long a role may be silent before others end its connections."""


class Watchdog:
    def __init__(self, role: str = "", limits: Limits = Limits()) -> None:  # noqa: B008
        """A command has no role. It beats only while it waits, and is never taken for frozen."""
        self.limits = limits
        self.name = role and process_name(
            role=role, token=secrets.token_hex(6), frozen_seconds=limits.frozen_seconds
        )
        self.waiting: dict[psycopg.Connection[Any], float] = {}
        """Each connection that is in a call, and since when."""
        self.is_silent = False
        self._failing_since = self._steady_since = math.inf
        self._beaten_at = 0.0
        self._thread: Thread | None = None
        self._starting, self._stop = Lock(), Event()

    @property
    def is_unreachable(self) -> bool:
        return self.is_silent or time.monotonic() - self._failing_since > self.limits.patience_seconds

    def start(self, parameters: Callable[[], dict[str, Any]]) -> None:
        """A repeat does nothing."""
        if self._thread is None:
            with self._starting:
                if self._thread is None:
                    heartbeat = Heartbeat(parameters(), patience_seconds=self.limits.patience_seconds)
                    self._thread = Thread(target=self._run, args=(heartbeat,), name="watchdog", daemon=True)
                    self._thread.start()

    def stop(self) -> None:
        self._stop.set()

    def _run(self, heartbeat: Heartbeat) -> None:
        while not self._stop.wait(BEAT_SECONDS):
            self._cut(self.limits.statement_seconds, "the statement took too long")
            if self.name or self.is_silent or self._waiting_for(2 * BEAT_SECONDS):
                self._beat(heartbeat)
            else:
                heartbeat.close()
                self._failing_since = math.inf
        heartbeat.close()

    def _beat(self, heartbeat: Heartbeat) -> None:
        began, overdue = time.monotonic(), self._waiting_for(self.limits.patience_seconds)
        if began - self._beaten_at > 3 * BEAT_SECONDS:
            self._steady_since = began
        self._beaten_at = began
        try:
            beat = heartbeat.beat(end_frozen=bool(self.name) and began - self._steady_since >= STEADY_SECONDS)
        except Silent:
            if not self.is_silent:
                log.error("PostgreSQL has been silent for %s s", self.limits.patience_seconds)
            self.is_silent = True
            self._cut(0, "the server is silent")
        except (psycopg.Error, OSError) as error:
            if self._failing_since == math.inf:
                log.warning("A heartbeat failed: %s", error)
            self.is_silent, self._beaten_at = False, 0
            self._failing_since = min(self._failing_since, began)
        else:
            self.is_silent, self._failing_since = False, math.inf
            for name in beat.ended:
                log.warning("Ended the connections of a frozen process: %s", name)
            for connection, since in overdue.items():
                with suppress(psycopg.Error):
                    if connection.info.backend_pid in beat.idle:
                        self._shut(connection, since, "the server is not working on it")

    def _waiting_for(self, seconds: float) -> dict[psycopg.Connection[Any], float]:
        before = time.monotonic() - seconds
        return {each: since for each, since in self.waiting.copy().items() if since <= before}

    def _cut(self, waited_seconds: float, why: str) -> None:
        for connection, since in self._waiting_for(waited_seconds).items():
            self._shut(connection, since, why)

    def _shut(self, connection: psycopg.Connection[Any], since: float, why: str) -> None:
        with suppress(OSError, psycopg.Error), socket.socket(fileno=os.dup(connection.fileno())) as copy:
            if self.waiting.get(connection) == since:
                log.warning("Gave up a call to PostgreSQL: %s", why)
                copy.shutdown(socket.SHUT_RDWR)


current = Watchdog()


def watch_as(role: str, limits: Limits) -> None:
    """Call it in a role's process, before its first query."""
    global current
    current.stop()
    current = Watchdog(role, limits)


os.register_at_fork(after_in_child=lambda: globals().update(current=Watchdog()))


class Connection(psycopg.Connection[Any]):
    """Registers each wait with the watchdog. `libpq.execute` bypasses `wait`, and registers its own."""

    def wait(self, *args: Any, **kwargs: Any) -> Any:
        waiting = current.waiting
        waiting[self] = time.monotonic()
        try:
            return super().wait(*args, **kwargs)
        finally:
            waiting.pop(self, None)
