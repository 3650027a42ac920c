"""Urgent notices as text messages, through eSMS."""

import json
import re
from collections.abc import Sequence
from datetime import timedelta
from textwrap import shorten

from django.conf import settings
from django.utils import timezone

from accounts.core import clock
from accounts.core.outside import http
from accounts.core.sheets.words import unaccented
from accounts.notices.channels import Recipient, Undeliverable
from accounts.notices.models import Delivery, Notice

TIMEOUT_SECONDS = 10
MOST_CHARACTERS = 4 * 153
"""A message of four parts."""
USEFUL_HOURS = 6
"""After this it is not tried again: a margin call's sum and deadline would be out of date."""

_ACCEPTED, _REPEATED, _BAD_PHONE = "100", "124", "108"
_ACCOUNT_FAULTS = {"101", "102", "103", "104", "140"}
"""Wrong keys, no price list, no credit, an unknown brand name, a barred address: every message would fail."""
_DECLINED = "eSMS declined"
_SIGNS = str.maketrans({"₫": "VND", "“": '"', "”": '"', "’": "'", "–": "-", "—": "-", "−": "-"})


def addresses(recipients: Sequence[Recipient]) -> list[tuple[Notice, str]]:
    if not settings.ESMS_URL:
        return []
    return [(each.notice, each.phone) for each in recipients if each.phone and each.notice.about.is_urgent]


def send(delivery: Delivery) -> None:
    notice = delivery.notice
    # Not by the business clock at first: a sandbox may have moved that since the notice was made.
    age = clock.now() - notice.time if delivery.attempts > 1 else timezone.now() - delivery.due_at
    if age > timedelta(hours=USEFUL_HOURS):
        raise Undeliverable(f"Given up after {USEFUL_HOURS} hours")
    request_id = f"notice-{delivery.id}-{notice.time:%y%m%d%H%M%S}"
    if delivery.declines:  # eSMS may have kept the id, and would then call the new try a repeat.
        request_id += f"-{delivery.declines}"
    text = f"[{notice.account.number}] {notice.subject}. {notice.text}"
    try:
        post(phone=delivery.address, text=text, request_id=request_id)
    except (OSError, ValueError) as error:
        delivery.declines += str(error).startswith(_DECLINED)
        raise


def post(*, phone: str, text: str, request_id: str) -> None:
    """Raises as `Sender.send` does. eSMS sends one message for a `request_id`, however often it is posted."""
    fields = {
        "ApiKey": settings.ESMS_API_KEY,
        "SecretKey": settings.ESMS_SECRET_KEY,
        "Brandname": settings.ESMS_BRANDNAME,
        "SmsType": "2",
        "Phone": re.sub(r"^\+?84(?:0|(?=[0-9]{9}))", "0", re.sub("[ .-]", "", phone)),
        "Content": _content(text),
        "IsUnicode": 0,
        "RequestId": request_id,
        "Sandbox": int(settings.SANDBOX),  # A sandbox's invented numbers may be somebody's.
    }
    headers = {"Content-Type": "application/json"}
    answer = http.post(
        settings.ESMS_URL, body=json.dumps(fields).encode(), headers=headers, seconds=TIMEOUT_SECONDS
    )
    try:
        result = json.loads(answer.body)
        code = str(result["CodeResult"])
    except (ValueError, TypeError, KeyError, RecursionError) as error:
        raise OSError(f"eSMS answered {answer.status} with no CodeResult") from error
    if code not in (_ACCEPTED, _REPEATED):
        failure = Undeliverable if code == _BAD_PHONE else OSError if code in _ACCOUNT_FAULTS else ValueError
        raise failure(f"{_DECLINED}: {code} {result.get('ErrorMessage', '')}"[:200])


def _content(text: str) -> str:
    """In ASCII, since one accent cuts a part from 160 characters to 70."""
    plain = unaccented(text.translate(_SIGNS)).encode("ascii", "replace").decode()
    return shorten(plain, MOST_CHARACTERS, placeholder="...")
