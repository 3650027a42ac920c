"""Handing a notice to the push service of each browser that has subscribed (RFC 8030)."""

import json
from collections import defaultdict
from collections.abc import Iterator, Sequence
from http import HTTPStatus
from socket import gaierror
from textwrap import shorten
from typing import Any

from django.db.models import QuerySet

from accounts.core.db.prepared import Parameter, among, prepared
from accounts.core.outside import http
from accounts.member.selectors import profile
from accounts.notices.channels import Recipient, Undeliverable
from accounts.notices.models import Delivery, Notice
from accounts.notices.push import encryption, endpoints
from accounts.notices.topics import Topic
from accounts.users.models import PushSubscription

TIMEOUT_SECONDS = 10
KEPT_SECONDS = 24 * 3600
"""How long the service keeps a push for a device that is offline."""
MOST_ATTEMPTS = 12
MOST_CHARACTERS = 600
"""Of the text. Even if JSON escapes each one, the push stays under the 4,096 bytes that all services take."""


def addresses(recipients: Sequence[Recipient]) -> Iterator[tuple[Notice, str]]:
    """An address reads "Chrome · Android #12". The endpoint is a secret, and stays out of the record."""
    notices = [each.notice for each in recipients]
    if not notices:
        return
    browsers = defaultdict[int, list[tuple[str, list[str]]]](list)
    for user_id, number, name, muted in _subscribed([each.account.customer.user_id for each in notices]):
        browsers[user_id].append((f"{name} #{number}", muted or []))
    for notice in notices:
        for address, muted in browsers[notice.account.customer.user_id]:
            if notice.topic not in muted:
                yield notice, address


def service_of(delivery: Delivery) -> str:
    subscription = _subscription(delivery)
    return endpoints.service_of(subscription.endpoint) if subscription else ""


def send(delivery: Delivery) -> None:
    subscription = _subscription(delivery)
    if subscription is None:
        raise Undeliverable("The subscription has ended")
    if not endpoints.is_push_service(subscription.endpoint):
        raise Undeliverable("The address is not a push service's")
    if delivery.attempts > MOST_ATTEMPTS:
        raise Undeliverable(f"Given up after {MOST_ATTEMPTS} attempts")
    status = _post(delivery.notice, subscription)
    if status in (HTTPStatus.NOT_FOUND, HTTPStatus.GONE):
        subscription.delete()
        raise Undeliverable("The push service says that the subscription is gone")
    if not 200 <= status < 300:
        raise ValueError(f"The push service answered {status}")


def _subscription(delivery: Delivery) -> PushSubscription | None:
    number = int(delivery.address.rpartition("#")[2])
    return PushSubscription.objects.filter(id=number, user=delivery.notice.account.customer.user_id).first()


def _post(notice: Notice, subscription: PushSubscription) -> int:
    headers = {
        "Authorization": encryption.authorization(subscription.endpoint),
        "Content-Encoding": "aes128gcm",
        "Content-Type": "application/octet-stream",
        "TTL": str(KEPT_SECONDS),
        "Urgency": "normal" if notice.topic == Topic.OTHER else "high",
    }
    body = encryption.encrypt(content(notice), p256dh=subscription.p256dh, auth=subscription.auth)
    try:
        return http.post(subscription.endpoint, body=body, headers=headers, seconds=TIMEOUT_SECONDS).status
    except gaierror as error:
        # Not the service's failure: else a made-up data centre would have everybody's pushes skipped.
        raise ValueError(f"The push service's name was not found: {error}") from error


def content(notice: Notice) -> bytes:
    """What `static/src/reach/service-worker.ts` shows."""
    fields = {
        "id": notice.id,
        "topic": notice.topic,
        "title": f"{notice.subject} · {notice.account.number}",
        "text": shorten(notice.text, MOST_CHARACTERS, placeholder="…"),
        "icon": profile().icon_url,
    }
    return json.dumps(fields, ensure_ascii=False).encode()


@prepared
def _subscribed(user_ids: Parameter) -> QuerySet[PushSubscription, tuple[int, int, str, Any]]:
    found = PushSubscription.objects.filter(among("user_id", user_ids))
    return found.values_list("user_id", "id", "name", "user__push_choice__muted")
