import logging
from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

from celery import shared_task
from django.utils import timezone
from kombu.exceptions import OperationalError

from accounts.notices import kinds, sending
from accounts.notices.channels import Channel
from accounts.notices.models import Delivery

log = logging.getLogger(__name__)

GRACE = timedelta(seconds=3)
"""How long the task queued on commit has to run, before `sweep` treats it as lost."""
SWEEP_SIZE = 500
PER_TASK = 50
_URGENT = {kind.name for kind in kinds.ALL.values() if kind.is_urgent}


@shared_task
def deliver(*delivery_ids: int) -> None:
    for delivery_id in delivery_ids:
        sending.send(delivery_id=delivery_id)


@shared_task
def sweep() -> None:
    """Queue what was never queued, was lost with Redis, or is due another attempt.

    Urgent and other notices of each channel are taken apart, so that no backlog hides another's.
    """
    due = Delivery.objects.filter(sent_at=None, undeliverable=False, due_at__lte=timezone.now() - GRACE)
    for channel in Channel:
        oldest = due.filter(channel=channel).order_by("due_at").select_related("notice")
        enqueue(oldest.filter(notice__kind__in=_URGENT)[:SWEEP_SIZE])
        enqueue(oldest.exclude(notice__kind__in=_URGENT)[:SWEEP_SIZE])


def enqueue(deliveries: Iterable[Delivery]) -> None:
    by_queue = defaultdict[str, list[int]](list)
    for delivery in deliveries:
        by_queue[delivery.queue].append(delivery.id)
    try:
        for queue, ids in by_queue.items():
            for start in range(0, len(ids), PER_TASK):
                deliver.apply_async(tuple(ids[start : start + PER_TASK]), queue=queue)
    except OperationalError as error:
        log.debug("Deliveries are left to the sweep: %s", error)
