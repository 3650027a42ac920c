import logging
from datetime import timedelta

from celery import shared_task
from django.utils import timezone
from kombu.exceptions import OperationalError

from accounts.notices import kinds, sending
from accounts.notices.models import Delivery

log = logging.getLogger(__name__)

GRACE = timedelta(seconds=3)
"""How long the task queued on commit has, before the sweep takes it for lost."""
SWEEP_SIZE = 500


@shared_task
def deliver(delivery_id: int) -> None:
    sending.send(delivery_id=delivery_id)


@shared_task
def sweep() -> None:
    """Queue what was never queued, was lost with Redis, or is due another attempt."""
    overdue = Delivery.objects.filter(sent_at=None, due_at__lte=timezone.now() - GRACE).order_by("due_at")
    for delivery in overdue.select_related("notice")[:SWEEP_SIZE]:
        enqueue(delivery.id, delivery.notice.about)


def enqueue(delivery_id: int, kind: kinds.Kind) -> None:
    try:
        deliver.apply_async((delivery_id,), queue=kind.queue)
    except OperationalError as error:
        log.warning("Delivery %s is left to the sweep: %s", delivery_id, error)
