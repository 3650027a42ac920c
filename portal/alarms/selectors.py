"""Who is alarmed."""

from typing import NamedTuple
from urllib.parse import urlsplit

from django.conf import settings

from accounts.controls import brokers
from accounts.users.models import User
from portal.alarms.models import Message

ROLES = ("risk", "administrator")


class Recipient(NamedTuple):
    channel: str
    address: str
    language: str


def recipients() -> list[Recipient]:
    """The webhook, and the addresses in the settings or else those of risk staff and administrators."""
    languages = dict.fromkeys(settings.ALARM_EMAILS, settings.ALARM_LANGUAGE) or _staff_languages()
    found = [Recipient(Message.Channel.EMAIL, address, language) for address, language in languages.items()]
    if host := urlsplit(settings.ALARM_WEBHOOK_URL).hostname:
        found.append(Recipient(Message.Channel.WEBHOOK, host, settings.ALARM_LANGUAGE))
    return found


def _staff_languages() -> dict[str, str]:
    staff = User.objects.filter(groups__name__in=ROLES, is_staff=True, is_active=True).exclude(email="")
    return {user.email: user.language for user in staff.order_by("id") if not brokers.is_confined(user)}
