"""A circuit breaker: a server that keeps failing is skipped for a while, so that callers do not wait."""

import math
import time
from collections.abc import Callable
from threading import Lock


class Breaker:
    """After `failures` in a row, one trial call is allowed every `pause_seconds`, until a call succeeds."""

    def __init__(
        self, *, failures: int, pause_seconds: float, timer: Callable[[], float] = time.monotonic
    ) -> None:
        self._most, self._pause_seconds, self._timer = failures, pause_seconds, timer
        self._failures = 0
        self._failed_at = self._tried_at = -math.inf
        self._lock = Lock()

    @property
    def is_open(self) -> bool:
        return self._failures >= self._most

    @property
    def seconds_since_failure(self) -> float:
        return self._timer() - self._failed_at

    def allows(self) -> bool:
        """Whether to make the call. If so, report it with `succeeded` or `failed`."""
        if not self.is_open:
            return True
        with self._lock:
            if is_due := self._timer() - self._tried_at >= self._pause_seconds:
                self._tried_at = self._timer()
            return is_due

    def succeeded(self) -> None:
        self._failures = 0

    def failed(self) -> None:
        with self._lock:
            self._failures += 1
            self._failed_at = self._tried_at = self._timer()
