"""Steps with jobs."""

from django.utils import timezone

from accounts.jobs import recovery, running
from accounts.jobs.models import Job


def lose_worker():
    """As the sweep finds things once the running jobs' heartbeats have stopped."""
    Job.objects.filter(status="running").update(heartbeat_at=timezone.now() - 2 * recovery.SILENCE)
    recovery.recover()


def worked(client, response):
    """Do the worker's part for a request that became a job, and open the job's page."""
    assert response.url.startswith("/office/jobs/"), response.url
    assert running.run_next()
    return client.get(response.url, follow=True)
