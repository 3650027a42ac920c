"""The worker's pool: one process, with separate threads for each queue."""

import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from threading import Lock
from typing import Any

from celery import signals
from celery.concurrency.base import BasePool, apply_target

from accounts.notices import sending
from portal import queues


class Lane:
    """The threads of one queue, and the tasks that wait for them."""

    def __init__(self, name: str, queue: queues.Queue) -> None:
        self.threads = ThreadPoolExecutor(queue.threads, thread_name_prefix=name)
        self._late_seconds = queue.late_seconds
        self._waiting_since: dict[object, float] = {}
        self._lock = Lock()

    def admit(self, task: object) -> bool:
        """False if the same task is waiting already."""
        with self._lock:
            if is_new := task not in self._waiting_since:
                self._waiting_since[task] = time.monotonic()
            return is_new

    def run(self, task: object, *call: Any) -> None:
        with self._lock:
            del self._waiting_since[task]
        apply_target(*call)

    @property
    def is_late(self) -> bool:
        with self._lock:
            oldest = next(iter(self._waiting_since.values()), None)
        return oldest is not None and time.monotonic() - oldest > self._late_seconds


class ThreadsByQueue(BasePool):
    """A task is dropped if one with the same name and arguments is waiting, so sweeps never pile up."""

    body_can_be_buffer = True
    signal_safe = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._lanes = {name: Lane(name, queue) for name, queue in queues.QUEUES.items()}
        signals.heartbeat_sent.connect(self._report_late)

    def on_apply(
        self,
        target: Callable[..., Any],
        args: Any = None,
        kwargs: Any = None,
        callback: Any = None,
        accept_callback: Any = None,
        **_: Any,
    ) -> None:
        name, _id, request, body, *_encoding = args
        lane = self._lanes.get(request["delivery_info"]["routing_key"], self._lanes["default"])
        task = name, body if isinstance(body, str) else bytes(body)
        if lane.admit(task):
            lane.threads.submit(lane.run, task, target, args, kwargs, callback, accept_callback)
        else:
            apply_target(_succeed, callback=callback, accept_callback=accept_callback)

    def on_stop(self) -> None:
        for lane in self._lanes.values():
            lane.threads.shutdown(wait=False, cancel_futures=True)
        for lane in self._lanes.values():
            lane.threads.shutdown()

    def _report_late(self, **_: Any) -> None:
        waiting = [name for name, lane in self._lanes.items() if lane.is_late]
        for name in {*waiting, *sending.failing_queues()}:
            queues.mark_late(name)


def _succeed() -> tuple[bool, None, float]:
    """What Celery's tracer returns: whether the task failed, its result, and its seconds."""
    return False, None, 0
