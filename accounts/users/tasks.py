from celery import shared_task
from django.conf import settings
from kombu.exceptions import OperationalError

from accounts.core.redis import rate_limits
from accounts.users import clients, devices, lockout, reasons, resets
from accounts.users.models import User

CROWD = 30
"""The reset limit of all usernames together, as a multiple of one's. A flood of mail would delay notices."""


def request_reset(*, name: str) -> None:
    """A worker looks the name up, so that neither the answer nor its delay tells whether it is known."""
    rate_limits.count(what="reset", who=name.upper().casefold(), per_minute=settings.RESETS_PER_MINUTE)
    rate_limits.count(what="resets", who="", per_minute=settings.RESETS_PER_MINUTE * CROWD)
    try:
        find_logins.delay(name)
    except OperationalError as error:
        raise reasons.MAIL_UNAVAILABLE() from error


@shared_task
def find_logins(name: str) -> None:
    for user in resets.matching(name):
        send_link.delay(user.id)


@shared_task(autoretry_for=(OSError,), retry_backoff=10, max_retries=5)
def send_link(user_id: int) -> None:
    resets.send_link(user=User.objects.get(id=user_id))


@shared_task
def sweep() -> None:
    lockout.forget_old()
    clients.forget_old()
    devices.forget_expired()
