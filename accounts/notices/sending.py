"""Sending a notice on one of its channels, and keeping the record of it."""

import logging
from collections import defaultdict
from datetime import timedelta

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from accounts.core.db import bulk
from accounts.core.db.prepared import Parameter, prepared
from accounts.core.outside.breaker import Breaker
from accounts.notices.channels import Channel, Undeliverable, push
from accounts.notices.models import Delivery

log = logging.getLogger(__name__)

LONGEST_WAIT_SECONDS = 900
FAILURES, PAUSE_SECONDS = 3, 15
FAILING_SECONDS = 120
"""How long after its last failure a skipped queue still counts as failing."""
_breakers = defaultdict[tuple[str, str], Breaker](
    lambda: Breaker(failures=FAILURES, pause_seconds=PAUSE_SECONDS)
)
"""By queue and, for pushes, by service: one that fails must not hold up the others."""


def send(*, delivery_id: int) -> None:
    """Send the delivery if it is due, unsent and not locked by another worker. A repeat does nothing.

    If a worker dies after the server accepts the message but before our commit, the message is sent again
    under the same id. That is safer than never sending it.
    """
    with transaction.atomic():
        delivery = _free.first(delivery_id)
        if delivery is None or delivery.sent_at or delivery.undeliverable or delivery.due_at > timezone.now():
            return
        service = push.service_of(delivery) if delivery.channel == Channel.PUSH else ""
        if (breaker := _breakers[delivery.queue, service]).allows():
            _attempt(delivery, breaker)
            bulk.update([delivery])


def failing_queues() -> list[str]:
    """The queues whose deliveries this process is skipping, because their server keeps failing."""
    return [
        queue
        for (queue, _service), breaker in list(_breakers.items())
        if breaker.is_open and breaker.seconds_since_failure < FAILING_SECONDS
    ]


def forget_failures() -> None:
    _breakers.clear()


def _attempt(delivery: Delivery, breaker: Breaker) -> None:
    delivery.attempts += 1
    try:
        with translation.override(delivery.notice.account.customer.user.language):
            Channel(delivery.channel).sender.send(delivery)
    except (OSError, ValueError, Undeliverable) as error:
        log.warning("Notice %s was not sent by %s: %s", delivery.notice_id, delivery.channel, error)
        (breaker.failed if isinstance(error, OSError) else breaker.succeeded)()
        wait_seconds = min(5 * 2 ** min(delivery.attempts, 10), LONGEST_WAIT_SECONDS)
        delivery.error, delivery.due_at = repr(error), timezone.now() + timedelta(seconds=wait_seconds)
        delivery.undeliverable = isinstance(error, Undeliverable)
    else:
        breaker.succeeded()
        delivery.sent_at = timezone.now()


@prepared
def _free(delivery_id: Parameter) -> QuerySet[Delivery]:
    """Lock the delivery, unless another worker has.

    It filters by id alone. With a filter on unsent rows, a cached plan would read them all, and a market
    crash makes many.
    """
    free = Delivery.objects.select_for_update(of=("self",), skip_locked=True)
    return free.filter(id=delivery_id).select_related("notice__account__customer__user")
