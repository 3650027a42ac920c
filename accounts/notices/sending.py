"""Sending a notice on one of its channels, and keeping the record of it."""

import logging
from datetime import timedelta
from http.client import HTTPException

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, prepared
from accounts.notices import mail, webhook
from accounts.notices.models import Delivery

log = logging.getLogger(__name__)

LONGEST_WAIT_SECONDS = 900
_CHANNELS = {Delivery.Channel.EMAIL.value: mail.send, Delivery.Channel.WEBHOOK.value: webhook.send}


def send(*, delivery_id: int) -> None:
    """Send the delivery if it is due, unsent and not locked by another worker. A repeat does nothing.

    If a worker dies after the server accepts the message but before our commit, the message is sent again
    under the same id. That is safer than never sending it.
    """
    with transaction.atomic():
        delivery = _free.first(delivery_id)
        if delivery is None or delivery.sent_at or delivery.due_at > timezone.now():
            return
        delivery.attempts += 1
        try:
            with translation.override(delivery.notice.account.customer.user.language):
                _CHANNELS[delivery.channel](delivery)
        except (OSError, ValueError, HTTPException) as error:
            log.warning("Notice %s was not sent: %s", delivery.notice_id, error)
            wait_seconds = min(5 * 2 ** min(delivery.attempts, 10), LONGEST_WAIT_SECONDS)
            delivery.error, delivery.due_at = repr(error), timezone.now() + timedelta(seconds=wait_seconds)
        else:
            delivery.sent_at = timezone.now()
        bulk.update([delivery])


@prepared
def _free(delivery_id: Parameter) -> QuerySet[Delivery]:
    """Lock the delivery, unless another worker has.

    It filters by id alone. With a filter on unsent rows, a cached plan would read them all, and a market
    crash makes many.
    """
    free = Delivery.objects.select_for_update(of=("self",), skip_locked=True)
    return free.filter(id=delivery_id).select_related("notice__account__customer__user")
