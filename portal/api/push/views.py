from drf_spectacular.utils import extend_schema
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.notices.push import encryption, endpoints, selectors, services
from accounts.notices.topics import Topic
from accounts.users.models import PushSubscription
from portal.api.access import device_of, user_of
from portal.api.fields import ApiSerializer, choice, read
from portal.api.views.base import View


class BrowserKeysSerializer(ApiSerializer):
    p256dh = s.CharField(max_length=88)
    auth = s.CharField(max_length=24)


class NewPushSubscriptionSerializer(ApiSerializer):
    """What a browser's `PushSubscription.toJSON()` gives."""

    endpoint = s.CharField(max_length=endpoints.MAX_LENGTH)
    keys = BrowserKeysSerializer()


class PushSubscriptionSerializer(ApiSerializer):
    id = s.IntegerField()
    name = s.CharField()
    renewed = s.DateTimeField()
    current = s.SerializerMethodField(help_text="Whether it belongs to the device that asks.")

    def get_current(self, subscription: PushSubscription) -> bool:
        return subscription.device is not None and subscription.device.is_same(self.context["current"])


class PushChoiceSerializer(ApiSerializer):
    muted = s.ListField(
        child=choice(Topic),
        max_length=len(Topic),
        help_text="The topics that are not pushed.",
    )


class PushSerializer(PushChoiceSerializer):
    public_key = s.CharField(help_text="The `applicationServerKey` to subscribe with, in base64url.")
    subscriptions = PushSubscriptionSerializer(many=True)


class Push(View):
    @extend_schema(responses=PushSerializer)
    def get(self, request: Request) -> Response:
        """What this login has pushed, and to which browsers."""
        user = user_of(request)
        found = {
            "public_key": encryption.public_key(),
            "muted": selectors.muted_topics(user=user),
            "subscriptions": user.push_subscriptions.select_related("device").order_by("-id"),
        }
        return Response(PushSerializer(found, context={"current": device_of(request)}).data)

    @extend_schema(request=PushChoiceSerializer, responses={204: None})
    def put(self, request: Request) -> Response:
        """Choose what is pushed. Muting `margin` is refused by `margin_notices_stay_on`."""
        services.mute(user=user_of(request), topics=read(PushChoiceSerializer, request)["muted"])
        return Response(status=204)


class Subscriptions(View):
    @extend_schema(request=NewPushSubscriptionSerializer, responses={201: PushSubscriptionSerializer})
    def post(self, request: Request) -> Response:
        """Push to this device until it signs out. Repeating it renews the same subscription.

        Refused by `unknown_push_service` or `wrong_push_keys`.
        """
        given, device = read(NewPushSubscriptionSerializer, request), device_of(request)
        made = services.subscribe(
            user=user_of(request), device=device, endpoint=given["endpoint"], **given["keys"]
        )
        return Response(PushSubscriptionSerializer(made, context={"current": device}).data, status=201)


class OneSubscription(View):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        """Stop pushing to a browser."""
        services.unsubscribe(user=user_of(request), subscription_id=id)
        return Response(status=204)
