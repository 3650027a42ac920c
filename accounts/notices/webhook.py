"""Handing a notice to the member's SMS, Zalo or push provider."""

import hmac
import json
import time
from contextlib import closing
from http.client import HTTPConnection, HTTPSConnection
from urllib.parse import urlsplit

from django.conf import settings

from accounts.notices.models import Delivery

TIMEOUT_SECONDS = 10


def send(delivery: Delivery) -> None:
    """Only a 2xx answer counts. A redirect is not followed, so the text goes nowhere else."""
    notice, url = delivery.notice, urlsplit(settings.NOTICE_WEBHOOK_URL)
    fields = {
        "id": notice.id,
        "kind": notice.kind,
        "account": notice.account.number,
        "phone": delivery.address,
        "language": notice.account.customer.user.language,
        "subject": notice.subject,
        "text": notice.text,
        "time": notice.time.isoformat(),
    }
    body, now = json.dumps(fields).encode(), str(int(time.time()))
    signature = hmac.new(settings.NOTICE_WEBHOOK_SECRET.encode(), f"{now}.".encode() + body, "sha256")
    headers = {"Content-Type": "application/json", "X-Timestamp": now, "X-Signature": signature.hexdigest()}
    connect = HTTPSConnection if url.scheme == "https" else HTTPConnection
    with closing(connect(url.netloc, timeout=TIMEOUT_SECONDS)) as connection:
        connection.request("POST", url._replace(scheme="", netloc="").geturl() or "/", body, headers)
        if not 200 <= (status := connection.getresponse().status) < 300:
            raise OSError(f"The provider answered {status}")
