import logging
from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta

from celery import shared_task
from django.utils import timezone
from kombu.exceptions import OperationalError

from accounts.notices import sending
from accounts.notices.models import Delivery

log = logging.getLogger(__name__)

GRACE = timedelta(seconds=3)
"""How long the task queued on commit has to run, before `sweep` treats it as lost."""
SWEEP_SIZE = 500
PER_TASK = 50


@shared_task
def deliver(*delivery_ids: int) -> None:
    for delivery_id in delivery_ids:
        sending.send(delivery_id=delivery_id)


@shared_task
def sweep() -> None:
    """Queue what was never queued, was lost with Redis, or is due another attempt."""
    overdue = Delivery.objects.filter(sent_at=None, due_at__lte=timezone.now() - GRACE).order_by("due_at")
    enqueue(overdue.select_related("notice")[:SWEEP_SIZE])


def enqueue(deliveries: Iterable[Delivery]) -> None:
    """Queue tasks by channel, so that a provider that hangs holds up no e-mail."""
    alike = defaultdict[tuple[str, str], list[int]](list)
    for delivery in deliveries:
        alike[delivery.notice.about.queue, delivery.channel].append(delivery.id)
    try:
        for (queue, _channel), ids in alike.items():
            for start in range(0, len(ids), PER_TASK):
                deliver.apply_async(tuple(ids[start : start + PER_TASK]), queue=queue)
    except OperationalError as error:
        log.warning("Deliveries are left to the sweep: %s", error)
