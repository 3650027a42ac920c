from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import serializers as s
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.preferences import selectors, services
from portal.api.access import account_id_of
from portal.api.fields import ApiSerializer, read, validate
from portal.api.views.base import View

NAME = "^[A-Za-z0-9_-]{1,40}$"


@extend_schema_field(OpenApiTypes.ANY)
class AnyJson(s.Field[Any, Any, Any, Any]):
    def to_internal_value(self, data: Any) -> Any:
        return data


class PreferenceSerializer(ApiSerializer):
    value = AnyJson(allow_null=True, help_text="Any JSON of up to 32 KB; null if it is not set.")


class NameSerializer(ApiSerializer):
    name = s.RegexField(NAME, error_messages={"invalid": _("Use 1 to 40 letters, digits, - or _.")})


@extend_schema(parameters=[OpenApiParameter("name", str, OpenApiParameter.PATH, pattern=NAME)])
class OnePreference(View):
    serializer_class = PreferenceSerializer

    def get(self, request: Request, name: str) -> Response:
        named = validate(NameSerializer, {"name": name})
        return Response({"value": selectors.preference(account_id=account_id_of(request), **named)})

    @extend_schema(responses={204: None})
    def put(self, request: Request, name: str) -> Response:
        """Keep one of the trading screen's choices, up to 128. Null forgets it."""
        given = validate(NameSerializer, {"name": name}) | read(PreferenceSerializer, request)
        services.set_preference(account_id=account_id_of(request), **given)
        return Response(status=204)
