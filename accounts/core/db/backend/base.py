import select
from typing import Any

from django.db.backends.postgresql import base
from psycopg import Connection


class DatabaseWrapper(base.DatabaseWrapper):
    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        connection = super().get_new_connection(conn_params)
        while (pool := self.pool) and _has_ended(connection):
            connection.close()
            pool.putconn(connection)
            connection = super().get_new_connection(conn_params)
        return connection


def _has_ended(idle: Connection[Any]) -> bool:
    """Whether the server has closed the connection: only then is an idle socket readable."""
    socket = select.poll()
    socket.register(idle.fileno(), select.POLLIN)
    return bool(socket.poll(0))
