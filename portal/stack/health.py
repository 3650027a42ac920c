"""Whether the whole system is up, and whether this process can serve."""

from django.conf import settings
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache

from accounts.core.redis import bus, presence
from portal import queues
from portal.stack.roles import ROLES

_is_migrated = False


def parts_up() -> dict[str, bool]:
    """Whether each part is up. Heartbeats are in Redis, so without it the roles seem down."""
    expected = [role for role in ROLES if settings.SANDBOX or role != "simulator"]
    expected += [presence.PRICES] if settings.FIX_PRICES or settings.CQG_URL else []
    up, late = presence.marked(*expected), queues.late()
    return (
        {name: name in up for name in expected}
        | {presence.LINK: _is_link_up(), "postgres": _reaches_postgres(), "redis": not bus.outage.is_on}
        | {f"queue:{name}": name not in late for name in queues.QUEUES}
    )


@never_cache
def healthz(request: HttpRequest) -> JsonResponse:
    return _answer([name for name, is_up in parts_up().items() if not is_up])


@never_cache
def readyz(request: HttpRequest) -> JsonResponse:
    """For a load balancer. Customers can still cancel and read while Redis or the exchange is down."""
    global _is_migrated
    if not _reaches_postgres():
        return _answer(["postgres"])
    if not _is_migrated:
        executor = MigrationExecutor(connection)
        _is_migrated = not executor.migration_plan(executor.loader.graph.leaf_nodes())
    return _answer([] if _is_migrated else ["migrations"])


def _is_link_up() -> bool:
    try:
        return presence.is_up(presence.LINK)
    except DatabaseError:
        return False


def _reaches_postgres() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except DatabaseError:
        return False
    return True


def _answer(down: list[str]) -> JsonResponse:
    return JsonResponse({"down": down}, status=503 if down else 200)
