"""The Celery application, and the heartbeats of the worker and the scheduler."""

import os
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from celery import Celery, signals
from celery.beat import Scheduler
from kombu.exceptions import OperationalError

from accounts.core.redis import bus, presence
from portal.queues import QUEUES, ROUTES

SPREAD = timedelta(seconds=5)


class Application(Celery):
    run_here: Callable[[str, Any, Any, dict[str, Any]], bool] | None = None
    """A worker sets it, to take its own tasks while Redis is away. It returns whether it has."""

    def send_task(self, name: str, args: Any = None, kwargs: Any = None, *more: Any, **options: Any) -> Any:
        """Raises `OperationalError` at once while Redis is being skipped."""
        if self.run_here and self.run_here(name, args, kwargs, options):
            return None
        if bus.outage.is_on:
            raise OperationalError("Redis is skipped until it answers")
        try:
            return super().send_task(name, args, kwargs, *more, **options)
        except OperationalError as error:
            bus.outage.begin(error)
            raise


os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
app = Application(
    "portal",
    include=[
        "accounts.users.tasks",
        "accounts.notices.tasks",
        "accounts.onboarding.tasks",
        "accounts.jobs.tasks",
        "accounts.profiles.tasks",
        "trading.outreach.tasks",
        "portal.alarms.tasks",
        "trading.orders.tasks",
        "trading.expiry.tasks",
        "trading.catalogue.tasks",
        "trading.settlement.tasks",
        "trading.fees.tasks",
        "trading.earning.tasks",
        "trading.charts.tasks",
        "trading.alerts.tasks",
    ],
)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.conf.update(
    task_queues={name: {"routing_key": name} for name in QUEUES},
    task_routes={task: {"queue": name} for task, name in ROUTES.items()},
    # Longer than the second for which a worker waits on its queues.
    broker_transport_options={"max_retries": 0, **bus.socket_options(seconds=2)},
    worker_pool="portal.worker_pool:ThreadsByQueue",
    worker_prefetch_multiplier=0,  # No limit: one busy queue would use up any, and so stop the others.
)
app.set_default()


@signals.setup_logging.connect
def _keep_djangos_logging(**_: Any) -> None:
    """Celery leaves logging alone if this signal has any receiver."""


@signals.heartbeat_sent.connect
def _worker_is_up(**_: Any) -> None:
    presence.mark("worker")


class PresentScheduler(Scheduler):
    """A scheduler that stores nothing: every scheduled task is safe to run early or twice."""

    def setup_schedule(self) -> None:
        """Start each at its own moment. Together they would take a core every 5 s, and delay prices."""
        super().setup_schedule()
        entries: list[Any] = [
            entry for entry in self.schedule.values() if hasattr(entry.schedule, "run_every")
        ]
        for place, entry in enumerate(entries):
            entry.last_run_at -= (SPREAD * place / len(entries)) % entry.schedule.run_every

    def tick(self, *args: Any, **kwargs: Any) -> Any:
        presence.mark("beat")
        if bus.outage.is_on:  # Workers keep the schedule meanwhile.
            return bus.PROBE_SECONDS
        return super().tick(*args, **kwargs)
