"""The Celery application, and the heartbeats of the worker and the scheduler."""

import os
from typing import Any

from celery import Celery, signals
from celery.beat import Scheduler

from accounts.core.redis import presence
from portal.queues import QUEUES, ROUTES

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
app = Celery(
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

    def tick(self, *args: Any, **kwargs: Any) -> Any:
        presence.mark("beat")
        return super().tick(*args, **kwargs)
