from collections.abc import Collection

from django.utils.translation import gettext_lazy as _

from accounts.core import clock
from accounts.core.refusals import Reason
from accounts.notices.push import encryption, endpoints
from accounts.notices.topics import Topic
from accounts.users import devices
from accounts.users.models import Device, PushChoice, PushSubscription, User

MOST = 10
"""Subscriptions of one login. A further one ends the one that was renewed longest ago."""

UNKNOWN_SERVICE = Reason(
    "unknown_push_service", _("We push only through the services of Chrome, Edge, Firefox and Safari.")
)
WRONG_KEYS = Reason("wrong_push_keys", _("These are not the keys of a browser's push subscription."))
MARGIN_STAYS_ON = Reason("margin_notices_stay_on", _("Margin notices cannot be turned off."))


def subscribe(*, user: User, device: Device, endpoint: str, p256dh: str, auth: str) -> PushSubscription:
    """Push to this device. It replaces the device's subscription, and any other login's in that browser.

    `device` need hold only its session or token.
    """
    if not endpoints.is_push_service(endpoint):
        raise UNKNOWN_SERVICE()
    if not encryption.are_browser_keys(p256dh=p256dh, auth=auth):
        raise WRONG_KEYS()
    with devices.holding(user):
        # Locked, so that a sign-out at this moment cannot leave the subscription behind.
        device = user.devices.select_for_update().get(session=device.session_id, token=device.token_id)
        own = user.push_subscriptions
        own.filter(device=device).exclude(endpoint=endpoint).delete()
        # Never handed over: deliveries that wait for the other login name its subscription's id.
        PushSubscription.objects.filter(endpoint=endpoint).exclude(user=user).delete()
        renewal = {"device": device, "name": device.name, "p256dh": p256dh, "auth": auth}
        subscription, _is_new = own.update_or_create(
            endpoint=endpoint, defaults={**renewal, "renewed": clock.now()}
        )
        own.filter(id__in=own.order_by("-renewed", "-id").values("id")[MOST:]).delete()
    return subscription


def unsubscribe(*, user: User, subscription_id: int) -> None:
    user.push_subscriptions.get(id=subscription_id).delete()


def mute(*, user: User, topics: Collection[str]) -> None:
    """Push all topics but these, to every device of the login."""
    if Topic.MARGIN in topics:
        raise MARGIN_STAYS_ON()
    PushChoice.objects.update_or_create(user=user, defaults={"muted": sorted(set(topics))})
