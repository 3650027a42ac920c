import logging

from celery import shared_task
from kombu.exceptions import OperationalError

from accounts.onboarding import erasing, mail

log = logging.getLogger(__name__)

SWEEP_SIZE = 100


@shared_task
def tell(step_id: int) -> None:
    mail.send(step_id=step_id)


@shared_task
def sweep() -> None:
    """Queue what was never queued, was lost with Redis, or is due another attempt."""
    for step_id in mail.due().values_list("id", flat=True)[:SWEEP_SIZE]:
        enqueue(step_id)


@shared_task
def erase_documents() -> None:
    erasing.documents_due()


def enqueue(step_id: int) -> None:
    try:
        tell.delay(step_id)
    except OperationalError as error:
        log.warning("The mail of step %s is left to the sweep: %s", step_id, error)
