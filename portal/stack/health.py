from django.conf import settings
from django.db import DatabaseError, connection
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from accounts.core import presence
from portal.stack.roles import ROLES


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    """200 when PostgreSQL, every role and the exchange link are up. Without Redis, all seem down."""
    expected = [role for role in ROLES if settings.SANDBOX or role != "simulator"]
    expected += [presence.LINK, presence.PRICES] if settings.FIX_PRICES else [presence.LINK]
    down = [name for name in expected if not presence.is_up(name)]
    try:
        connection.ensure_connection()
    except DatabaseError:
        down.append("postgres")
    response = JsonResponse({"down": down}, status=503 if down else 200)
    response._has_been_logged = True  # type: ignore[attr-defined]  # A 503 here is an answer, and no error.
    return response
