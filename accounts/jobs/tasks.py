"""Jobs wait in PostgreSQL. Celery's message only wakes a worker, so losing or repeating it is harmless."""

import logging

from celery import shared_task
from kombu.exceptions import OperationalError

from accounts.jobs import recovery, running
from accounts.jobs.models import Job

log = logging.getLogger(__name__)


@shared_task
def run() -> None:
    if running.run_next():
        _wake_if_any_waits()


@shared_task
def sweep() -> None:
    recovery.recover()
    _wake_if_any_waits()


def wake_worker() -> None:
    try:
        run.apply_async(expires=10)
    except OperationalError as error:
        log.warning("A job is left to the sweep: %s", error)


def _wake_if_any_waits() -> None:
    if Job.objects.filter(status=Job.Status.QUEUED).exists():
        wake_worker()
