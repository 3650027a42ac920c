"""Sending a notice by e-mail."""

import logging
from datetime import timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone, translation

from accounts.notices.models import Delivery

log = logging.getLogger(__name__)

LONGEST_WAIT_SECONDS = 900


def send(*, delivery_id: int) -> None:
    """Send it if it is due, unsent and in no other worker's hands, so a repeated task does nothing.

    SMTP cannot share our transaction. A worker that dies between the server's acceptance and our
    commit sends the mail again, under the same Message-ID, which is safer than never sending it.
    """
    with transaction.atomic():
        delivery = (
            Delivery.objects.select_for_update(of=("self",), skip_locked=True)
            .select_related("notice__account__customer__user")
            .filter(id=delivery_id, sent_at=None, due_at__lte=timezone.now())
            .first()
        )
        if delivery is None:
            return
        delivery.attempts += 1
        try:
            _compose(delivery).send()
        except (OSError, ValueError) as error:
            log.warning("Notice %s was not sent: %s", delivery.notice_id, error)
            wait_seconds = min(5 * 2 ** min(delivery.attempts, 10), LONGEST_WAIT_SECONDS)
            delivery.error, delivery.due_at = repr(error), timezone.now() + timedelta(seconds=wait_seconds)
        else:
            delivery.sent_at = timezone.now()
        delivery.save()


def _compose(delivery: Delivery) -> EmailMessage:
    notice = delivery.notice
    context = {"notice": notice, "member_name": settings.MEMBER_NAME, "url": settings.PUBLIC_URL}
    with translation.override(notice.account.customer.user.language):
        return EmailMessage(
            subject=f"[{notice.account.number}] {notice.subject}",
            body=render_to_string("mail/notice.txt", context),
            to=[delivery.address],
            headers={"Message-ID": f"<notice-{notice.id}@{urlsplit(settings.PUBLIC_URL).hostname}>"},
        )
