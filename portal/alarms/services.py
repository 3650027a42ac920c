"""Raising alarms, and grouping them into messages."""

from collections.abc import Sequence
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from accounts.core.db.advisory_locks import lock_for_transaction
from accounts.core.refusals import Reason, Unavailable
from portal.alarms import causes, selectors
from portal.alarms.models import Alarm, Message
from portal.alarms.selectors import Recipient

GAP = timedelta(minutes=1)
"""Between two messages to one recipient. Alarms that come meanwhile share the second."""

NOBODY_TO_ALARM = Reason(
    "nobody_to_alarm",
    _(
        "Nobody would be told. Give risk staff an e-mail address, or have the operator set "
        "PORTAL_ALARM_EMAILS or PORTAL_ALARM_WEBHOOK_URL."
    ),
)
ALARMS_BUSY = Reason("alarms_busy", _("Other alarms are being raised. Try again."), Unavailable)


@transaction.atomic
def raise_new() -> None:
    """With no recipients nothing is raised, so that the first one added hears of what is still wrong."""
    lock_for_transaction("alarms", busy=ALARMS_BUSY)
    alarms, unsent = causes.unraised(), list(Message.objects.filter(sent_at=None))
    if not alarms and not unsent:
        return
    recipients = selectors.recipients()
    current = {(each.channel, each.address) for each in recipients}
    for message in unsent:
        if (message.channel, message.address) not in current:  # Such as a colleague who has left.
            message.delete()
    if alarms and recipients:
        _raise(alarms, recipients)


@transaction.atomic
def raise_trial(*, asked_by: str) -> list[Recipient]:
    """It takes the same way as a real alarm, through the scheduler and the worker."""
    lock_for_transaction("alarms", busy=ALARMS_BUSY)
    if not (recipients := selectors.recipients()):
        raise NOBODY_TO_ALARM()
    _raise([Alarm(kind=Alarm.Kind.TRIAL, about=asked_by, time=timezone.now())], recipients)
    return recipients


def _raise(alarms: Sequence[Alarm], recipients: Sequence[Recipient]) -> None:
    Alarm.objects.bulk_create(alarms, batch_size=1000)
    for recipient in recipients:
        _next_message(recipient).alarms.add(*alarms)


def _next_message(recipient: Recipient) -> Message:
    """Locked, so that it is not sent before the new alarms are in it."""
    own, now = Message.objects.filter(channel=recipient.channel, address=recipient.address), timezone.now()
    if untried := own.filter(attempts=0).select_for_update().first():
        return untried
    last = own.order_by("id").last()
    due_at = max(now, (last.sent_at or now) + GAP) if last else now
    return Message.objects.create(**recipient._asdict(), time=now, due_at=due_at)
