from typing import Any

from django.contrib.auth import password_validation, update_session_auth_hash
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from knox.models import AuthToken
from rest_framework import exceptions
from rest_framework import serializers as s
from rest_framework.authentication import BaseAuthentication
from rest_framework.permissions import AllowAny, BasePermission, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.core.refusals import Refusal, TooManyRequests, Unavailable
from accounts.users import agents, clients, devices, factors, logins, reasons
from accounts.users.forms import refuse_seen_password
from accounts.users.models import Device
from portal.api.access import device_of, user_of
from portal.api.fields import read
from portal.api.serializers import auth as serializers
from portal.api.views.base import ListView, View


class NotSignedIn(exceptions.APIException):
    def __init__(self, refusal: Refusal) -> None:
        super().__init__(refusal.detail)
        self.default_code = refusal.code
        self.status_code = 403 if refusal.code == reasons.ENROLMENT_REQUIRED.code else 401


def _secret(data: Any) -> Response:
    return Response(data, headers={"Cache-Control": "no-store"})


class Token(APIView):
    def get_authenticators(self) -> list[BaseAuthentication]:
        # A client that signs in again may still be sending its expired token.
        return (
            [] if self.request is not None and self.request.method == "POST" else super().get_authenticators()
        )

    def get_permissions(self) -> list[BasePermission]:
        return [AllowAny() if self.request.method == "POST" else IsAuthenticated()]

    @extend_schema(request=serializers.CredentialsSerializer, responses=serializers.TokenSerializer, auth=[])
    def post(self, request: Request) -> Response:
        """Sign in.

        Refused by 401 `wrong_credentials`, `otp_required` or `wrong_otp`; 403 `enrolment_required`;
        or 429 `locked_out` or `rate_limited`.
        """
        named = {"device": agents.name(request.headers.get("User-Agent", ""))}
        given: dict[str, Any] = named | read(serializers.CredentialsSerializer, request)
        client = clients.of_program(request, name=given["device"], key=given.pop("device_key", ""))
        try:
            issued = logins.sign_in_for_token(**given, client=client)
        except (TooManyRequests, Unavailable):
            raise
        except Refusal as refusal:
            raise NotSignedIn(refusal) from refusal
        return _secret(serializers.TokenSerializer(issued).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        """Revoke the token that this request bears."""
        if isinstance(request.auth, AuthToken):
            request.auth.delete()
        return Response(status=204)


class OwnLogin(View):
    permission_classes = [IsAuthenticated]


class Refresh(OwnLogin):
    @extend_schema(request=None, responses=serializers.TokenSerializer)
    def post(self, request: Request) -> Response:
        """Swap the token that this request bears for a new one. The old one ends at once."""
        issued = logins.refresh_token(user=user_of(request), digest=getattr(request.auth, "pk", ""))
        return _secret(serializers.TokenSerializer(issued).data)


class Password(OwnLogin):
    @extend_schema(request=serializers.PasswordChangeSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Change the password. Every other token and browser session of this login ends."""
        user, given = user_of(request), read(serializers.PasswordChangeSerializer, request)
        try:
            logins.require_password(user=user, password=given["current_password"])
            password_validation.validate_password(given["new_password"], user)
            refuse_seen_password(user, given["new_password"])
        except reasons.WrongGuess as refusal:
            raise s.ValidationError({"current_password": refusal.detail}) from refusal
        except ValidationError as error:
            raise s.ValidationError({"new_password": error.messages}) from error
        logins.change_password(user=user, password=given["new_password"], keep=device_of(request))
        if request.auth is None:
            update_session_auth_hash(request, user)
        return Response(status=204)


class SecondFactor(OwnLogin):
    @extend_schema(responses=serializers.SecondFactorSerializer)
    def get(self, request: Request) -> Response:
        """Whether this login is asked for a code."""
        return Response(serializers.SecondFactorSerializer(factors.status(user=user_of(request))).data)

    @extend_schema(request=serializers.PasswordSerializer, responses=serializers.EnrolmentSerializer)
    def post(self, request: Request) -> Response:
        """Begin to enrol. Nothing changes until a code confirms it."""
        factor = factors.begin(user=user_of(request), **read(serializers.PasswordSerializer, request))
        return _secret(serializers.EnrolmentSerializer(factors.enrolment(factor)).data)


class Confirmation(OwnLogin):
    @extend_schema(request=serializers.FirstCodeSerializer, responses=serializers.RecoveryCodesSerializer)
    def post(self, request: Request) -> Response:
        """Finish enrolling, with a code from the app."""
        given = read(serializers.FirstCodeSerializer, request)
        codes = factors.confirm(user=user_of(request), keep=device_of(request), **given)
        return _secret({"recovery_codes": codes})


class RecoveryCodes(OwnLogin):
    @extend_schema(request=serializers.ProofSerializer, responses=serializers.RecoveryCodesSerializer)
    def post(self, request: Request) -> Response:
        """Replace all the recovery codes."""
        codes = factors.renew_recovery_codes(
            user=user_of(request), **read(serializers.ProofSerializer, request)
        )
        return _secret({"recovery_codes": codes})


class Removal(OwnLogin):
    @extend_schema(request=serializers.ProofSerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Remove the second factor. In production, staff are then signed out everywhere."""
        factors.remove(user=user_of(request), **read(serializers.ProofSerializer, request))
        return Response(status=204)


class Devices(OwnLogin, ListView):
    """This login's browser sessions and API tokens."""

    queryset = Device.objects.none()
    serializer_class = serializers.DeviceSerializer

    def get_queryset(self) -> QuerySet[Device]:
        return devices.signed_in(user=user_of(self.request))

    def get_serializer_context(self) -> dict[str, Any]:
        return {"current": device_of(self.request)} if self.request.user.is_authenticated else {}


class OneDevice(OwnLogin):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, id: int) -> Response:
        """End a session or a token, and close its streams."""
        devices.revoke(user=user_of(request), device_id=id)
        return Response(status=204)
