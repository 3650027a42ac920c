"""Running a job in the worker, under a heartbeat that shows it to be alive.

Each attempt has a number, and only the latest may end the job. A worker that was taken for dead, and wakes,
therefore rolls its work back.
"""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from threading import Event, Thread

from django.db import Error, InterfaceError, OperationalError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone, translation
from django.utils.module_loading import import_string
from django.utils.translation import gettext_lazy as _

from accounts.controls import audit
from accounts.core import progress
from accounts.core.progress import Progress, Superseded
from accounts.core.refusals import Reason, Refusal
from accounts.jobs import selectors
from accounts.jobs.models import Job

log = logging.getLogger(__name__)

HEARTBEAT_SECONDS = 1

RIGHTS_LOST = Reason("rights_lost", _("Your rights have changed since you asked for this job."))
FAULT = _("The portal met a fault, which is in the worker's log under this job's number.")
NOTHING_CHANGED = _("Nothing was changed.")
SAFE_TO_REPEAT = _("It is safe to start it again: nothing is done twice.")


@dataclass(frozen=True, kw_only=True)
class Result:
    """What a job leaves for its author: any of a message, an address to go to, some HTML and a file."""

    message: str = ""
    url: str = ""
    html: str = ""
    file_name: str = ""
    file: bytes = b""
    status: Job.Status = Job.Status.DONE
    record: Callable[[], None] = lambda: None
    """Writes the audit record. It is called in the transaction that ends the job, and so only once."""


def run_next() -> bool:
    """Run the oldest job that waits. Returns whether there was one."""
    job = _claim()
    if job is None:
        return False
    try:
        with translation.override(job.language), _heartbeat(job):
            _attempt(job)
    except (Superseded, OperationalError, InterfaceError) as error:
        log.warning("Attempt %s at job %s was cut short: %r", job.attempts, job.id, error)
    return True


def fail(job: Job, reason: object) -> None:
    """Raises `Superseded` if the job has moved on since it was read."""
    with translation.override(job.language):
        message = f"{reason} {SAFE_TO_REPEAT if job.in_steps and job.attempts else NOTHING_CHANGED}"
    _end_undone(job, Job.Status.FAILED, message)


def unchanged(job: Job) -> QuerySet[Job]:
    """The job's row, unless it has changed status or been taken up again since it was read."""
    return Job.objects.filter(id=job.id, status=job.status, attempts=job.attempts)


@transaction.atomic
def _claim() -> Job | None:
    waiting = Job.objects.filter(status=Job.Status.QUEUED).select_for_update(skip_locked=True)
    if job := waiting.order_by("id").first():
        job.status, job.attempts, job.done, job.total = Job.Status.RUNNING, job.attempts + 1, 0, 0
        job.changed_at = job.heartbeat_at = timezone.now()
        job.save()
    return job


def _attempt(job: Job) -> None:
    try:
        if not selectors.may_see(job.by, job):
            fail(job, RIGHTS_LOST().detail)
            return
        with audit.acting(lambda: job.by_id), nullcontext() if job.in_steps else transaction.atomic():
            _end(job, import_string(job.work)(job))
    except Refusal as refusal:
        _end_undone(job, Job.Status.REFUSED, refusal.detail)
    except (Superseded, OperationalError, InterfaceError):
        raise
    except Exception:
        log.exception("Job %s failed", job.id)
        fail(job, FAULT)


def _end_undone(job: Job, status: Job.Status, message: str) -> None:
    def record() -> None:
        given = {"job": job.id, "reason": message}
        audit.record_act(name=job.title, verb=audit.Verb.REFUSED, given=given, by=job.by, account_id=None)

    _end(job, Result(message=message, status=status, record=record))


@transaction.atomic
def _end(job: Job, result: Result) -> None:
    fields = {name: value for name, value in vars(result).items() if name != "record"}
    if not unchanged(job).update(changed_at=timezone.now(), **fields):
        raise Superseded
    result.record()


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    """Store the progress from another thread, whose writes are seen while the work's transaction is open."""
    seen, stop = Progress(), Event()

    def beat() -> None:
        while not stop.wait(HEARTBEAT_SECONDS):
            try:
                now = timezone.now()
                if not unchanged(job).update(heartbeat_at=now, done=seen.done, total=seen.total):
                    seen.is_superseded = Job.objects.filter(id=job.id).exists()
            except Error as error:
                log.warning("Job %s missed a heartbeat: %s", job.id, error)
            finally:
                connection.close()

    Thread(target=beat, name=f"job {job.id}", daemon=True).start()
    try:
        with progress.watching(seen):
            yield
    finally:
        stop.set()
