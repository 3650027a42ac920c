"""Whose jobs a login may see."""

from datetime import timedelta

from django.db.models import Q, QuerySet
from django.utils import timezone

from accounts.controls import brokers
from accounts.jobs.models import Job
from accounts.users.models import User

KEPT_FOR = timedelta(days=1)
_ENDED = [status for status in Job.Status if status not in Job.ACTIVE]


def own(user: User) -> QuerySet[Job]:
    """Newest first, without those that have expired. Large results are loaded only when read."""
    return Job.objects.filter(by=user).exclude(expired()).defer("html", "file").order_by("-id")


def expired() -> Q:
    return Q(status__in=_ENDED, changed_at__lt=timezone.now() - KEPT_FOR)


def rights_of(user: User) -> set[str]:
    if not user.is_active:
        return set()
    rights = {"active", *user.get_all_permissions()}
    if user.is_staff:
        rights.add("staff")
    if not brokers.is_confined(user):
        rights.add("not confined to a brokerage member")
    return rights


def may_see(user: User, job: Job) -> bool:
    """Only its author, and only while they hold every right that they held when they asked for it."""
    return job.by_id == user.id and rights_of(user) >= set(job.rights)
