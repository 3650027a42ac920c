from collections.abc import Iterable
from typing import Any, TypeAlias

from django.utils.translation import gettext as _
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from knox.auth import TokenAuthentication
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from accounts.core.refusals import Refusal
from accounts.users import devices
from accounts.users.models import User
from portal.api.access import count_requests

Admission: TypeAlias = AuthToken | Refusal
ADMITTED = "portal.admitted"
"""In `request.META`, by token: what `admit` has said of it already."""


class Bearer(TokenAuthentication):  # type: ignore[misc]
    """Notes the token's use and counts the request, in place of Knox's own look-up."""

    def authenticate(self, request: Request) -> Any:
        self._admitted: dict[str, Admission] = request.META.get(ADMITTED, {})
        return super().authenticate(request)

    def authenticate_credentials(self, token: bytes) -> tuple[User, AuthToken]:
        text = token.decode(errors="replace")
        admission = self._admitted.get(text) or admit([text]).get(text)
        if admission is None:
            raise AuthenticationFailed(_("The token is wrong, expired or revoked."))
        if isinstance(admission, Refusal):
            raise admission
        return admission.user, admission


def admit(tokens: Iterable[str]) -> dict[str, Admission]:
    """Those that are valid, each counted as one request."""
    records = devices.use_tokens(tokens)
    too_many = count_requests([record.user_id for record in records.values()])
    return {token: too_many.get(str(record.user_id), record) for token, record in records.items()}


class BearerScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = "portal.api.authentication.Bearer"
