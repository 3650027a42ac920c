from collections.abc import Sequence
from smtplib import SMTPDataError, SMTPRecipientsRefused
from urllib.parse import urlsplit

from django.conf import settings

from accounts.member.mail import compose
from accounts.notices.channels import Recipient, Undeliverable
from accounts.notices.models import Delivery, Notice

_OUR_FAULT = (b"5.7.", b"5.3.")
"""Status codes for the server's policy and its own state, such as "relaying denied" (RFC 3463)."""


def addresses(recipients: Sequence[Recipient]) -> list[tuple[Notice, str]]:
    return [(each.notice, each.email) for each in recipients]


def send(delivery: Delivery) -> None:
    if not delivery.address:
        raise Undeliverable("The customer has no e-mail address")
    notice = delivery.notice
    message = compose(
        "mail/notice.txt",
        {"notice": notice, "url": settings.PUBLIC_URL},
        subject=f"[{notice.account.number}] {notice.subject}",
        to=delivery.address,
        headers={"Message-ID": f"<notice-{notice.id}@{urlsplit(settings.PUBLIC_URL).hostname}>"},
    )
    try:
        message.send()
    except SMTPRecipientsRefused as error:
        [(code, text)] = error.recipients.values()
        is_final = code in (550, 551, 553) and not text.startswith(_OUR_FAULT)
        raise (Undeliverable if is_final else ValueError)(
            f"{code} {text.decode(errors='replace')}"
        ) from error
    except SMTPDataError as error:
        raise ValueError(str(error)) from error
