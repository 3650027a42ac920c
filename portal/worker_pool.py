"""The worker's pool: one process, with separate threads for each queue."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from threading import Event, Lock, Thread
from typing import Any

from celery.concurrency.base import BasePool, apply_target
from django.db import connection
from redis import RedisError

from accounts.core.redis import bus
from accounts.notices import sending
from portal import queues
from portal.celery import app

log = logging.getLogger(__name__)

RECONNECT_SECONDS = 35
"""After an outage of Redis, Celery may take this long to listen again."""


class Lane:
    """The threads of one queue, and the tasks that wait for them."""

    def __init__(self, name: str, queue: queues.Queue) -> None:
        self.threads = ThreadPoolExecutor(queue.threads, thread_name_prefix=name)
        self._late_seconds = queue.late_seconds
        self._waiting_since: dict[object, float] = {}
        self._lock = Lock()

    def submit(self, task: object, run: Callable[[], object]) -> bool:
        """Queue the task. Returns False instead if an identical one is waiting."""
        with self._lock:
            if task in self._waiting_since:
                return False
            self._waiting_since[task] = time.monotonic()
        self.threads.submit(self._run, task, run)
        return True

    @property
    def is_late(self) -> bool:
        with self._lock:
            oldest = next(iter(self._waiting_since.values()), None)
        return oldest is not None and time.monotonic() - oldest > self._late_seconds

    def _run(self, task: object, run: Callable[[], object]) -> None:
        with self._lock:
            del self._waiting_since[task]
        run()


class ThreadsByQueue(BasePool):
    """A task is dropped if one with the same name and arguments is waiting, so sweeps never pile up.

    While Redis is away, the worker keeps the schedule itself and runs what its tasks queue, so that notices,
    expiry and the day close go on.
    """

    body_can_be_buffer = True
    signal_safe = False

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._lanes = {name: Lane(name, queue) for name, queue in queues.QUEUES.items()}
        self._scheduled_at: dict[str, float] = {}
        self._stopping = Event()

    def on_start(self) -> None:
        app.run_here = self._run_without_redis
        Thread(target=self._keep_up, name="upkeep", daemon=True).start()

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
        task = name, body if isinstance(body, str) else bytes(body)
        run = partial(apply_target, target, args, kwargs, callback, accept_callback)
        if not self._lane(request["delivery_info"]["routing_key"]).submit(task, run):
            apply_target(_succeed, callback=callback, accept_callback=accept_callback)

    def on_stop(self) -> None:
        app.run_here = None
        self._stopping.set()
        for lane in self._lanes.values():
            lane.threads.shutdown(wait=False, cancel_futures=True)
        for lane in self._lanes.values():
            lane.threads.shutdown()

    def _lane(self, queue: str) -> Lane:
        return self._lanes.get(queue, self._lanes["default"])

    def _keep_up(self) -> None:
        while not self._stopping.wait(1):
            with suppress(RedisError):
                bus.call("PING")  # To notice an outage.
            late = [name for name, lane in self._lanes.items() if lane.is_late]
            for name in {*late, *sending.failing_queues()}:
                queues.mark_late(name)
            if bus.outage.is_within(RECONNECT_SECONDS):
                with suppress(RuntimeError):  # The threads have been shut down.
                    self._keep_schedule()

    def _keep_schedule(self) -> None:
        now = time.monotonic()
        for name, entry in app.conf.beat_schedule.items():
            every = entry["schedule"]
            if isinstance(every, int | float) and now - self._scheduled_at.get(name, -every) >= every:
                self._scheduled_at[name] = now
                self._run_without_redis(entry["task"], entry.get("args"), None, entry.get("options", {}))

    def _run_without_redis(self, name: str, args: Any, kwargs: Any, options: dict[str, Any]) -> bool:
        if not bus.outage.is_within(RECONNECT_SECONDS) or options.get("countdown") or options.get("eta"):
            return False
        queue = app.amqp.router.route({"queue": given} if (given := options.get("queue")) else {}, name)[
            "queue"
        ].name
        self._lane(queue).submit((name, repr((args, kwargs))), partial(_run, name, args or (), kwargs or {}))
        return True


def _run(name: str, args: Any, kwargs: Any) -> None:
    try:
        app.tasks[name](*args, **kwargs)
    except Exception:
        log.exception("Task %s failed", name)
    finally:
        connection.close()


def _succeed() -> tuple[bool, None, float]:
    """What Celery's tracer returns: whether the task failed, its result, and its seconds."""
    return False, None, 0
