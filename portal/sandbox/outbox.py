from collections.abc import Sequence

from django.core.mail import EmailMessage
from django.core.mail.backends.base import BaseEmailBackend

from accounts.core import clock
from portal.sandbox.models import Mail


class OutboxBackend(BaseEmailBackend):
    """Keeps mail where staff can read it. Nothing leaves a sandbox."""

    def send_messages(self, email_messages: Sequence[EmailMessage]) -> int:
        for message in email_messages:
            Mail.objects.create(
                to=", ".join(message.recipients()),
                subject=str(message.subject),
                body=str(message.body),
                time=clock.now(),
            )
        return len(email_messages)
