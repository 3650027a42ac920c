from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string

from accounts.notices.models import Delivery


def send(delivery: Delivery) -> None:
    notice = delivery.notice
    context = {"notice": notice, "member_name": settings.MEMBER_NAME, "url": settings.PUBLIC_URL}
    EmailMessage(
        subject=f"[{notice.account.number}] {notice.subject}",
        body=render_to_string("mail/notice.txt", context),
        to=[delivery.address],
        headers={"Message-ID": f"<notice-{notice.id}@{urlsplit(settings.PUBLIC_URL).hostname}>"},
    ).send()
