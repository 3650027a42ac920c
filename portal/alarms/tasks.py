from celery import shared_task

from portal.alarms import sending, services
from portal.alarms.models import Message


@shared_task
def sweep() -> None:
    """Mail has a queue of its own, so that a mail server that hangs holds up no webhook."""
    services.raise_new()
    for message_id, channel in sending.due().values_list("id", "channel"):
        send.apply_async(
            (message_id,), queue="alarms.email" if channel == Message.Channel.EMAIL else "alarms"
        )


@shared_task
def send(message_id: int) -> None:
    sending.send(message_id=message_id)
