"""Starting and cancelling a job."""

from collections.abc import Callable
from hashlib import sha256
from typing import Any

from django.conf import settings
from django.db import transaction
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from accounts.core import exact_json
from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason, Unavailable
from accounts.jobs import selectors, tasks
from accounts.jobs.models import Job
from accounts.jobs.running import Result
from accounts.users.models import User

MOST_ACTIVE = 5

TOO_MANY_JOBS = Reason(
    "too_many_jobs", _("You have {most} jobs that have not ended. Wait for one, or cancel one.")
)
JOB_BEGUN = Reason("job_begun", _("This job has begun, so it can no longer be cancelled."))
JOBS_BUSY = Reason(
    "jobs_busy", _("Another of your jobs is being started. Nothing was done; try again."), Unavailable
)


@transaction.atomic
def start(
    *,
    work: Callable[[Job], Result],
    arguments: dict[str, Any],
    title: object,
    by: User,
    in_steps: bool = False,
) -> Job:
    """Have the worker call `work`, a function of a module. Asking again before it ends gives the same job.

    The work and the job's end share one transaction, so it is done once however often a worker dies. Work
    that only reads, or that commits as it goes and is safe to repeat, says `in_steps`.
    """
    name = f"{work.__module__}.{work.__name__}"
    language = translation.get_language() or settings.LANGUAGE_CODE
    key = sha256(exact_json.Encoder(sort_keys=True).encode([name, arguments, language]).encode()).hexdigest()
    lock_for_transaction(f"jobs of {by.id}", busy=JOBS_BUSY)
    active = selectors.own(by).filter(status__in=Job.ACTIVE)
    if first := active.filter(key=key).first():
        return first
    if active.count() >= MOST_ACTIVE:
        raise TOO_MANY_JOBS(most=MOST_ACTIVE)
    now = timezone.now()
    transaction.on_commit(tasks.wake_worker)
    return Job.objects.create(
        work=name,
        arguments=arguments,
        in_steps=in_steps,
        key=key,
        title=str(title),
        language=language,
        by=by,
        rights=sorted(selectors.rights_of(by)),
        created_at=now,
        changed_at=now,
    )


def cancel(*, job_id: int, by: User) -> None:
    """Only a job that no worker has begun, so that a cancelled job has done nothing."""
    waiting = Job.objects.filter(id=job_id, by=by, status=Job.Status.QUEUED, attempts=0)
    if not waiting.update(status=Job.Status.CANCELLED, changed_at=timezone.now()):
        raise JOB_BEGUN()
