"""Doing together the jobs that threads bring at the same time."""

from collections.abc import Callable, Sequence
from threading import Lock
from typing import Generic, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


class _Waiter(Generic[Job, Result]):
    def __init__(self, job: Job) -> None:
        self.job = job
        self.result: Result | None = None
        self.has_arrived = False
        self.call = Lock()
        """Released when the job is done, or when it is this thread's turn to do the work."""
        self.call.acquire()


class GroupCommit(Generic[Job, Result]):
    """One thread at a time does the work, for itself and for all that came while the one before did.

    Nobody waits for company, so a lone job costs nothing more, and the busier it gets the less each costs.
    """

    def __init__(self, work: Callable[[list[Job]], Sequence[Result | None]]) -> None:
        self._work = work
        self._waiting: list[_Waiter[Job, Result]] = []
        self._is_under_way = False
        self._lock = Lock()

    def join(self, job: Job) -> Result | None:
        """None if `work` gave None for it, or raised in another thread."""
        seat: _Waiter[Job, Result] = _Waiter(job)
        with self._lock:
            self._waiting.append(seat)
            must_wait, self._is_under_way = self._is_under_way, True
        if must_wait:
            seat.call.acquire()
        if not seat.has_arrived:
            self._drive()
        return seat.result

    def _drive(self) -> None:
        with self._lock:
            seats, self._waiting = self._waiting, []
        try:
            for seat, result in zip(seats, self._work([seat.job for seat in seats]), strict=True):
                seat.result = result
        finally:
            with self._lock:
                self._is_under_way = bool(self._waiting)
                if self._waiting:
                    self._waiting[0].call.release()
            for seat in seats:
                seat.has_arrived = True
                seat.call.release()
