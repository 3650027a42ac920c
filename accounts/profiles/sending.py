"""Sending the code that proves a new e-mail address or phone number.

It is not a notice, because the customer's session and staff can read those.
"""

import logging
from collections.abc import Callable

from django.conf import settings
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from accounts.customers.details import Detail
from accounts.customers.models import ContactCode
from accounts.member.mail import compose
from accounts.member.selectors import profile
from accounts.notices.channels import Undeliverable, sms, webhook

log = logging.getLogger(__name__)

VALID_MINUTES = 15

Sender = Callable[[ContactCode, str, str], None]
"""Takes the code's row, a subject and a text. It raises if the message was not accepted."""


def can_text() -> bool:
    return _text_sender() is not None


def send(*, code_id: int) -> None:
    """It is tried once. The customer is waiting, sees that it failed, and can ask for another."""
    queued = ContactCode.objects.filter(id=code_id, status=ContactCode.Status.QUEUED)
    code = queued.filter(expires__gt=timezone.now()).select_related("account__customer__user").first()
    if code is None:
        return
    status = ContactCode.Status.FAILED
    if sender := _by_mail if code.detail == Detail.EMAIL else _text_sender():
        try:
            with translation.override(code.account.customer.user.language):
                sender(code, _("Your confirmation code"), _text(code))
            status = ContactCode.Status.SENT
        except (OSError, ValueError, Undeliverable) as error:
            log.warning("Code %s was not sent: %s", code.id, error)
    queued.update(status=status)


def _text_sender() -> Sender | None:
    """How this member reaches a phone, if it can."""
    if settings.ESMS_URL:
        return _by_sms
    if settings.NOTICE_WEBHOOK_URL:
        return _by_webhook
    return _by_mail if settings.SANDBOX else None  # A sandbox's mail goes to its outbox.


def _text(code: ContactCode) -> str:
    return _(
        "%(code)s is your code to confirm new contact details at %(member)s. It works for %(minutes)d "
        "minutes. Tell it to nobody, not even our staff."
    ) % {"code": code.code, "member": profile().name, "minutes": VALID_MINUTES}


def _by_mail(code: ContactCode, subject: str, text: str) -> None:
    compose("mail/code.txt", {"text": text}, subject=subject, to=code.address).send()


def _by_sms(code: ContactCode, subject: str, text: str) -> None:
    sms.post(phone=code.address, text=text, request_id=f"code-{code.id}-{code.time:%y%m%d%H%M%S}")


def _by_webhook(code: ContactCode, subject: str, text: str) -> None:
    webhook.post(
        {
            "id": -code.id,  # Providers detect repeats by id, so it must differ from any notice's.
            "kind": "contact_code",
            "account": code.account.number,
            "phone": code.address,
            "language": code.account.customer.user.language,
            "subject": subject,
            "text": text,
            "values": {"code": code.code, "minutes": VALID_MINUTES},
            "time": timezone.localtime(code.time).isoformat(),
        }
    )
