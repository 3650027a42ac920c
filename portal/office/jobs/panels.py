"""A job as a panel of any page: its progress, which refreshes itself, and then its result."""

from dataclasses import dataclass

from accounts.core.redis import presence
from accounts.jobs.models import Job
from portal.office.ui import cells

_TONES = {"queued": "warn", "running": "info", "done": "good", "refused": "bad", "failed": "bad"}


def status_badge(job: Job) -> str:
    percent = f" {job.percent}%" if job.status == Job.Status.RUNNING and job.percent is not None else ""
    return cells.badge(f"{job.get_status_display()}{percent}", _TONES.get(job.status, ""))


@dataclass(frozen=True)
class JobPanel:
    job: Job

    template = "office/parts/job.html"

    @property
    def title(self) -> str:
        return self.job.title

    def badge(self) -> str:
        return status_badge(self.job)

    def is_worker_down(self) -> bool:
        return not presence.is_up("worker")

    def is_taken_up_again(self) -> bool:
        return self.job.attempts > (self.job.status == Job.Status.RUNNING)
