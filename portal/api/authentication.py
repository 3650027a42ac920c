from typing import TypeAlias

from django.utils.translation import gettext as _
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from knox.auth import TokenAuthentication
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed

from accounts.core.convoy import Convoy
from accounts.core.refusals import Refusal
from accounts.users import devices
from accounts.users.models import User
from portal.api.access import count_requests

Admission: TypeAlias = AuthToken | Refusal
_INVALID = AuthToken()


class Bearer(TokenAuthentication):  # type: ignore[misc]
    """Notes the token's use and counts the request. Tokens that come at once are looked up together."""

    def authenticate_credentials(self, token: bytes) -> tuple[User, AuthToken]:
        text = token.decode(errors="replace")
        admission = _convoy.join(text) or _admit([text])[text]
        if isinstance(admission, Refusal):
            raise admission
        if admission is _INVALID:
            raise AuthenticationFailed(_("The token is wrong, expired or revoked."))
        return admission.user, admission


def _admit(tokens: list[str]) -> dict[str, Admission]:
    records = devices.use_tokens(tokens)
    too_many = count_requests([record.user_id for record in records.values()])
    admitted = {token: too_many.get(str(record.user_id), record) for token, record in records.items()}
    return {token: admitted.get(token, _INVALID) for token in tokens}


def _admit_together(tokens: list[str]) -> list[Admission | None]:
    """A token that comes again is left to its own thread, as two must not share a record."""
    admissions = _admit(tokens)
    return [admissions.pop(token, None) for token in tokens]


_convoy = Convoy(_admit_together)


class BearerScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = "portal.api.authentication.Bearer"
