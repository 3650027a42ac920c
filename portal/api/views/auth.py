from django.contrib.auth import authenticate, password_validation, update_session_auth_hash
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from knox.models import AuthToken
from rest_framework import exceptions
from rest_framework import serializers as s
from rest_framework.authentication import BaseAuthentication
from rest_framework.permissions import AllowAny, BasePermission, IsAuthenticated
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from accounts.users import logins
from portal.api.access import user_of
from portal.api.fields import Shape, read


class CredentialsShape(Shape):
    username = s.CharField(max_length=150)
    password = s.CharField(max_length=200, trim_whitespace=False)


class TokenShape(Shape):
    token = s.CharField()
    expires = s.DateTimeField()


class PasswordChangeShape(Shape):
    current_password = s.CharField(max_length=200, trim_whitespace=False)
    new_password = s.CharField(max_length=200, trim_whitespace=False)


class WrongCredentials(exceptions.APIException):
    status_code = 401
    default_code = "wrong_credentials"


class Token(APIView):
    def get_authenticators(self) -> list[BaseAuthentication]:
        # A client that signs in again may still be sending its expired token.
        return (
            [] if self.request is not None and self.request.method == "POST" else super().get_authenticators()
        )

    def get_permissions(self) -> list[BasePermission]:
        return [AllowAny() if self.request.method == "POST" else IsAuthenticated()]

    @extend_schema(request=CredentialsShape, responses=TokenShape, auth=[])
    def post(self, request: Request) -> Response:
        """Sign in."""
        credentials = read(CredentialsShape, request)
        logins.admit(username=credentials["username"])
        user = authenticate(request._request, **credentials)
        if user is None:
            raise WrongCredentials(_("The username or the password is wrong."))
        record, token = AuthToken.objects.create(user)
        return Response(TokenShape({"token": token, "expires": record.expiry}).data)

    @extend_schema(responses={204: None})
    def delete(self, request: Request) -> Response:
        """Revoke the token that this request bears."""
        if isinstance(request.auth, AuthToken):
            request.auth.delete()
        return Response(status=204)


class Password(APIView):
    permission_classes = [IsAuthenticated]

    @extend_schema(request=PasswordChangeShape, responses={204: None})
    def post(self, request: Request) -> Response:
        """Change the password. Every other token and browser session of this login ends."""
        user, given = user_of(request), read(PasswordChangeShape, request)
        logins.admit(username=user.username)
        if not user.check_password(given["current_password"]):
            raise s.ValidationError({"current_password": _("The password is wrong.")})
        try:
            password_validation.validate_password(given["new_password"], user)
        except ValidationError as error:
            raise s.ValidationError({"new_password": error.messages}) from error
        logins.change_password(
            user=user, password=given["new_password"], keep_token=getattr(request.auth, "pk", "")
        )
        if request.auth is None:
            update_session_auth_hash(request, user)
        return Response(status=204)
