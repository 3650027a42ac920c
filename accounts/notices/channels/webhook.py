"""Handing a notice to the member's SMS, Zalo or push provider."""

from collections.abc import Mapping, Sequence

from django.conf import settings

from accounts.core.outside import http
from accounts.notices.channels import Recipient
from accounts.notices.models import Delivery, Notice

TIMEOUT_SECONDS = 10


def addresses(recipients: Sequence[Recipient]) -> list[tuple[Notice, str]]:
    return [(each.notice, each.phone) for each in recipients] if settings.NOTICE_WEBHOOK_URL else []


def send(delivery: Delivery) -> None:
    notice = delivery.notice
    fields = {
        "id": notice.id,
        "kind": notice.kind,
        "account": notice.account.number,
        "phone": delivery.address,
        "language": notice.account.customer.user.language,
        "subject": notice.subject,
        "text": notice.text,
        "because": notice.because,
        "values": notice.values,
        "time": notice.time.isoformat(),
    }
    post(fields)


def post(fields: Mapping[str, object]) -> None:
    """Sign the fields and hand them to the provider."""
    url, secret = settings.NOTICE_WEBHOOK_URL, settings.NOTICE_WEBHOOK_SECRET
    http.post_signed(url, fields=fields, secret=secret, seconds=TIMEOUT_SECONDS)
