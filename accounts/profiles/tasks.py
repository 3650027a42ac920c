import logging

from celery import shared_task
from kombu.exceptions import OperationalError

from accounts.customers.models import ContactCode
from accounts.profiles import sending

log = logging.getLogger(__name__)


@shared_task
def send_code(code_id: int) -> None:
    sending.send(code_id=code_id)


def enqueue(code_id: int) -> None:
    try:
        send_code.delay(code_id)
    except OperationalError as error:
        log.warning("A code could not be queued: %s", error)
        ContactCode.objects.filter(id=code_id).update(status=ContactCode.Status.FAILED)
