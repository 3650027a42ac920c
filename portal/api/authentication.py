from django.utils.translation import gettext as _
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from knox.auth import TokenAuthentication
from knox.models import AuthToken
from rest_framework.exceptions import AuthenticationFailed

from accounts.users import devices
from accounts.users.models import User


class Bearer(TokenAuthentication):  # type: ignore[misc]
    """Notes the token's use, in place of the query by which Knox looks for expired ones."""

    def authenticate_credentials(self, token: bytes) -> tuple[User, AuthToken]:
        record = devices.use_token(token.decode(errors="replace"))
        if record is None:
            raise AuthenticationFailed(_("The token is wrong, expired or revoked."))
        return record.user, record


class BearerScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = "portal.api.authentication.Bearer"
