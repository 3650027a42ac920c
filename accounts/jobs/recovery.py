"""Taking up the jobs of a worker that died, giving up those that cannot end, and deleting old results."""

import logging
from contextlib import suppress
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.core.progress import Superseded
from accounts.jobs import running, selectors
from accounts.jobs.models import Job

log = logging.getLogger(__name__)

SILENCE = timedelta(seconds=15)
"""A running job with no heartbeat for this long has lost its worker."""
MOST_ATTEMPTS = 3
LONGEST = timedelta(hours=1)
"""To wait, and again to run. An act that comes later than this would surprise its author."""

KEPT_DYING = _(
    "The worker stopped, or lost the database, each of the three times that it tried this job. "
    "The job may be too large for it: try a smaller one, and tell the operator."
)
NEVER_TAKEN = _("No worker took this job within an hour. Tell the operator.")
TOO_LONG = _("This job was stopped after an hour. Try a smaller one, and tell the operator.")


def recover() -> None:
    now = timezone.now()
    queued, begun = (Job.objects.filter(status=status).order_by("id") for status in Job.ACTIVE)
    lost = begun.filter(heartbeat_at__lt=now - SILENCE)
    _give_up(lost.filter(attempts__gte=MOST_ATTEMPTS), KEPT_DYING)
    _give_up(queued.filter(changed_at__lt=now - LONGEST), NEVER_TAKEN)
    _give_up(begun.filter(changed_at__lt=now - LONGEST), TOO_LONG)
    # One at a time, so that a job which kills its worker does not use up the attempts of those beside it.
    is_retrying = queued.filter(attempts__gt=0) | begun.filter(attempts__gt=1).exclude(id__in=lost)
    if not is_retrying.exists() and (job := lost.first()):
        log.warning("Job %s lost its worker, and is queued again", job.id)
        running.unchanged(job).update(status=Job.Status.QUEUED, changed_at=now)
    Job.objects.filter(selectors.expired()).delete()


def _give_up(jobs: QuerySet[Job], reason: object) -> None:
    for job in jobs:
        with suppress(Superseded):
            running.fail(job, reason)
            log.error("Job %s is given up after %s attempts: %s", job.id, job.attempts, job.work)
