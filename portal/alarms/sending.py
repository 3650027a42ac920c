"""Sending a message, again and again until it goes."""

import logging
from collections.abc import Sequence
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.db.models import Exists, F, OuterRef, QuerySet
from django.utils import timezone, translation

from accounts.core.outside import http
from portal.alarms import texts
from portal.alarms.models import Alarm, Message

log = logging.getLogger(__name__)

LONGEST_WAIT = timedelta(minutes=1)
"""Before another attempt. It is also how long an attempt may take before its worker counts as dead."""


def due() -> QuerySet[Message]:
    """A message waits for its recipient's earlier one, so an outage leaves two messages and not a flood."""
    unsent = Message.objects.filter(sent_at=None)
    earlier = unsent.filter(channel=OuterRef("channel"), address=OuterRef("address"), id__lt=OuterRef("id"))
    return unsent.filter(~Exists(earlier), due_at__lte=timezone.now())


def send(*, message_id: int) -> None:
    """Send it if it is due. If the worker dies before recording that, it goes again under the same id."""
    if (
        not due()
        .filter(id=message_id)
        .update(attempts=F("attempts") + 1, due_at=timezone.now() + LONGEST_WAIT)
    ):
        return
    same = Message.objects.filter(id=message_id)
    message = same.get()
    deliver = _mail if message.channel == Message.Channel.EMAIL else _post
    try:
        with translation.override(message.language):
            deliver(message, list(message.alarms.order_by("id")))
    except (OSError, ValueError) as error:
        log.warning("Alarm %s was not sent by %s: %s", message.id, message.channel, error)
        wait = min(timedelta(seconds=5 * message.attempts), LONGEST_WAIT)
        same.update(error=repr(error), due_at=timezone.now() + wait)
    else:
        same.update(sent_at=timezone.now())


def _mail(message: Message, alarms: Sequence[Alarm]) -> None:
    headers = {"Message-ID": f"<alarm-{message.id}@{urlsplit(settings.PUBLIC_URL).hostname}>"}
    EmailMessage(texts.subject(alarms), texts.body(alarms), to=[message.address], headers=headers).send()


def _post(message: Message, alarms: Sequence[Alarm]) -> None:
    counts = texts.counts(alarms)
    fields = {
        "id": message.id,
        "subject": texts.subject(alarms),
        "text": texts.body(alarms),
        "counts": counts,
        "alarms": [_fields(alarm) for kind in counts for alarm in texts.listed(alarms, kind)],
    }
    http.post_signed(settings.ALARM_WEBHOOK_URL, fields=fields, secret=settings.ALARM_WEBHOOK_SECRET)


def _fields(alarm: Alarm) -> dict[str, object]:
    return {
        "kind": alarm.kind,
        "reason": alarm.reason,
        "about": alarm.about,
        "time": alarm.time.isoformat(),
        "url": texts.url(alarm),
    }
