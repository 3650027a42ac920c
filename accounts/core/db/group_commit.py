"""Group commit: jobs that several threads bring at the same time are done in one batch."""

from collections.abc import Callable, Sequence
from threading import Lock
from typing import Generic, TypeVar

Job = TypeVar("Job")
Result = TypeVar("Result")


class _Waiter(Generic[Job, Result]):
    result: Result

    def __init__(self, job: Job) -> None:
        self.job = job
        self.error: BaseException | None = None
        self.is_done = False
        self.wake = Lock()
        """Released when the job is done, or when this thread is to run the next batch."""
        self.wake.acquire()


class GroupCommit(Generic[Job, Result]):
    """One thread at a time runs a batch: its own job, and all that came during the batch before.

    Nobody waits for a batch to fill, so a lone job costs nothing more, and under load each costs less.
    """

    def __init__(self, work: Callable[[list[Job]], Sequence[Result]]) -> None:
        """`work` returns one result for each job, in order."""
        self._work = work
        self._waiting: list[_Waiter[Job, Result]] = []
        self._is_running = False
        self._lock = Lock()

    def submit(self, job: Job) -> Result:
        """If `work` raises, so does this, in every thread of the batch."""
        waiter: _Waiter[Job, Result] = _Waiter(job)
        with self._lock:
            self._waiting.append(waiter)
            must_wait, self._is_running = self._is_running, True
        if must_wait:
            waiter.wake.acquire()
        if not waiter.is_done:
            self._run_batch()
        if waiter.error:
            raise waiter.error
        return waiter.result

    def _run_batch(self) -> None:
        with self._lock:
            batch, self._waiting = self._waiting, []
        try:
            for waiter, result in zip(batch, self._work([each.job for each in batch]), strict=True):
                waiter.result = result
        except BaseException as error:
            for waiter in batch:
                waiter.error = error
        with self._lock:
            self._is_running = bool(self._waiting)
            if self._waiting:
                self._waiting[0].wake.release()
        for waiter in batch:
            waiter.is_done = True
            waiter.wake.release()
