"""E-mails to applicants. Anyone can apply with any address, so a mail repeats nothing that was typed."""

import logging
from datetime import timedelta

from django.core.mail import EmailMessage
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone, translation

from accounts.member.mail import compose
from accounts.onboarding import links
from accounts.onboarding.models import Step

log = logging.getLogger(__name__)

MOST_ATTEMPTS = 12
"""A minute apart at first, and twice as long each time: about a day and a half."""


def due() -> QuerySet[Step]:
    return Step.objects.filter(mail_due_at__lte=timezone.now(), mail_attempts__lt=MOST_ATTEMPTS)


@transaction.atomic
def send(*, step_id: int) -> None:
    step = due().select_for_update(skip_locked=True).filter(id=step_id).first()
    if step is None:
        return
    try:
        _message(step).send()
        step.mail_due_at = None
    except (OSError, ValueError) as error:
        log.warning("The mail of application %s was not sent: %s", step.application_id, error)
        step.mail_due_at = timezone.now() + timedelta(minutes=2**step.mail_attempts)
    step.mail_attempts += 1
    step.save(update_fields=["mail_due_at", "mail_attempts"])


def _message(step: Step) -> EmailMessage:
    application = step.application
    context = {"step": step, "link": links.url(application)}
    with translation.override(application.language):
        return compose("mail/application.txt", context, subject=str(step), to=application.email)
