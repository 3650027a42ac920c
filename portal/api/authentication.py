"""Authentication: an app by its token, or a browser by its session. After this, both are treated alike."""

from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _
from drf_spectacular.authentication import SessionScheme
from drf_spectacular.contrib.knox_auth_token import KnoxTokenScheme
from knox.auth import TokenAuthentication
from knox.models import AuthToken
from rest_framework.authentication import BaseAuthentication, SessionAuthentication
from rest_framework.exceptions import AuthenticationFailed
from rest_framework.request import Request

from accounts.core.redis import rate_limits
from accounts.users import devices
from accounts.users.models import User


class RateLimited(BaseAuthentication):
    """Counts each request against its login. A DRF throttle would miss those that lack a permission."""

    def authenticate(self, request: Request) -> Any:
        if found := super().authenticate(request):
            rate_limits.count(what="api", who=str(found[0].id), per_minute=settings.REQUESTS_PER_MINUTE)
        return found


class Bearer(RateLimited, TokenAuthentication):  # type: ignore[misc]
    def authenticate_credentials(self, token: bytes) -> tuple[User, AuthToken]:
        """One query, in place of Knox's several."""
        record = devices.use_token(token.decode(errors="replace"))
        if record is None:
            raise AuthenticationFailed(_("The token is wrong, expired or revoked."))
        return record.user, record


class Session(RateLimited, SessionAuthentication):
    pass


class BearerScheme(KnoxTokenScheme):  # type: ignore[no-untyped-call]
    target_class = "portal.api.authentication.Bearer"


class CookieScheme(SessionScheme):  # type: ignore[no-untyped-call]
    target_class = "portal.api.authentication.Session"
