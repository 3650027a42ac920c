"""Django's PostgreSQL backend, with a time limit on every wait. See also `accounts.core.db.watchdog`."""

import select
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.backends.postgresql import base
from psycopg import Connection, OperationalError
from psycopg_pool import PoolTimeout

from accounts.core.db import watchdog

POOL_WAIT_SECONDS = 8

_POOL = {
    "connection_class": watchdog.Connection,
    "timeout": 0.25,  # One look for a free connection. `_borrow` looks again.
    "reconnect_timeout": 1,  # Or the pool's pauses would grow to minutes, and outlast the outage.
}
# Either side drops a connection whose packets go unanswered for 5 s. That frees a vanished host's locks.
_CLIENT_TCP = {
    "keepalives_idle": 2,
    "keepalives_interval": 1,
    "keepalives_count": 3,
    "tcp_user_timeout": 5000,
}
_SERVER_TCP = (
    "-c tcp_keepalives_idle=2 -c tcp_keepalives_interval=1 -c tcp_keepalives_count=3 -c tcp_user_timeout=5000"
    " -c client_connection_check_interval=1000"
)


class DatabaseWrapper(base.DatabaseWrapper):
    _may_connect = True

    def __init__(self, settings_dict: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        settings_dict["OPTIONS"].get("pool", {}).update(_POOL)
        super().__init__(settings_dict, *args, **kwargs)

    def get_connection_params(self) -> dict[str, Any]:
        given = _CLIENT_TCP | super().get_connection_params()
        given["options"] = f"{_SERVER_TCP} {given.get('options', '')}"
        return given | ({"application_name": name} if (name := watchdog.current.name) else {})

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        if not self._may_connect:
            raise OperationalError("the connection that held the lock has ended")
        if not (pool := self.pool):
            return super().get_new_connection(conn_params)
        watchdog.current.start(self.get_connection_params)
        while _has_ended(connection := self._borrow(conn_params)):
            connection.close()
            pool.putconn(connection)
        return connection

    @contextmanager
    def on_this_connection_only(self) -> Iterator[None]:
        """Forbid reconnecting: Django would do so silently, and the new connection would hold no lock."""
        before, self._may_connect = self._may_connect, False
        try:
            yield
        finally:
            self._may_connect = before

    def _borrow(self, conn_params: dict[str, Any]) -> Any:
        dog = watchdog.current
        deadline = time.monotonic() + max(POOL_WAIT_SECONDS, dog.limits.patience_seconds / 2)
        while not dog.is_silent:
            try:
                return super().get_new_connection(conn_params)
            except PoolTimeout:
                if dog.is_unreachable or time.monotonic() > deadline:
                    break
        raise OperationalError("no connection to PostgreSQL could be had")


def _has_ended(idle: Connection[Any]) -> bool:
    """Whether the server has closed the connection: only then is an idle socket readable."""
    socket = select.poll()
    socket.register(idle.fileno(), select.POLLIN)
    return bool(socket.poll(0))
