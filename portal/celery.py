"""The Celery application, and the signs of life of the worker and the scheduler."""

import os
from typing import Any

from celery import Celery, signals
from celery.beat import Scheduler

from accounts.core.redis import presence

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
app = Celery(
    "portal",
    include=[
        "accounts.users.tasks",
        "accounts.notices.tasks",
        "accounts.onboarding.tasks",
        "trading.expiry.tasks",
        "trading.settlement.tasks",
        "trading.charts.tasks",
        "trading.alerts.tasks",
    ],
)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()


@signals.setup_logging.connect
def _keep_djangos_logging(**_: Any) -> None:
    """With any receiver here, Celery leaves logging alone."""


@signals.heartbeat_sent.connect
def _worker_is_up(**_: Any) -> None:
    presence.mark("worker")


class PresentScheduler(Scheduler):
    """Keeps no state: every scheduled task is a sweep, which may run early or twice."""

    def tick(self, *args: Any, **kwargs: Any) -> Any:
        presence.mark("beat")
        return super().tick(*args, **kwargs)
