"""A process's heartbeat: one query, on a connection of its own, that also finds what has frozen.

TCP notices a host that has vanished, but a frozen process still acknowledges every packet. So each role beats
twice a second, and each beat ends the connections, and so frees the locks, of any role that has stopped.
"""

import select
import time
from typing import Any, NamedTuple

import psycopg
from psycopg.pq import ExecStatus

BLOCKING_SECONDS = 3
"""How long any process may be silent while another waits for its lock. It is under `lock_timeout`."""

_PREPARE = rb"""
    PREPARE beat(boolean, float, float) AS
    WITH sessions AS MATERIALIZED (
        SELECT pid, application_name AS process, state, wait_event_type,
            extract(epoch FROM now() - state_change) AS quiet
        FROM pg_stat_activity
        WHERE datname = current_database() AND usename = session_user AND backend_type = 'client backend'
    ),
    frozen AS MATERIALIZED (
        SELECT process FROM sessions WHERE $1 AND process ~ '^portal \w+ \w+ \d+s$' GROUP BY process
        HAVING min(quiet) > substring(process FROM '(\d+)s$')::int OR min(quiet) > $2 AND array_agg(pid)
            && ARRAY(SELECT unnest(pg_blocking_pids(pid)) FROM sessions WHERE wait_event_type = 'Lock')
    )
    SELECT pid, process, pg_terminate_backend(pid) FROM sessions WHERE process IN (SELECT * FROM frozen)
    UNION ALL
    SELECT pid, NULL, NULL FROM sessions WHERE state LIKE 'idle%' AND quiet > $3
"""


class Silent(Exception):
    """PostgreSQL has not answered in time."""


class Beat(NamedTuple):
    ended: set[str]
    """The frozen processes whose connections it ended."""
    idle: set[int]
    """The ids of the server's processes that have been idle for `patience_seconds`."""


def process_name(*, role: str, token: str, frozen_seconds: int) -> str:
    """The `application_name` by which others know a process's connections, and how long it may be silent."""
    return f"portal {role} {token} {frozen_seconds}s"


class Heartbeat:
    def __init__(self, parameters: dict[str, Any], *, patience_seconds: int) -> None:
        self._parameters, self._patience_seconds = parameters, patience_seconds
        self._connection: psycopg.Connection[Any] | None = None

    def beat(self, *, end_frozen: bool) -> Beat:
        """Raises `Silent`, or `psycopg.Error` if the server refuses."""
        try:
            if self._connection is None:
                self._connect()
            rows = self._ask(
                f"EXECUTE beat({end_frozen}, {BLOCKING_SECONDS}, {self._patience_seconds})".encode()
            )
        except BaseException:
            self.close()
            raise
        return Beat({name.decode() for _, name in rows if name}, {int(pid) for pid, name in rows if not name})

    def close(self) -> None:
        if self._connection:
            self._connection.close()
        self._connection = None

    def _connect(self) -> None:
        try:
            self._connection = psycopg.connect(
                **self._parameters | {"connect_timeout": self._patience_seconds}
            )
        except psycopg.errors.ConnectionTimeout as error:
            raise Silent from error
        self._ask(_PREPARE)

    def _ask(self, sql: bytes) -> list[tuple[Any, Any]]:
        assert self._connection
        server, answer, rows = self._connection.pgconn, select.poll(), list[tuple[Any, Any]]()
        server.send_query(sql)
        answer.register(server.socket, select.POLLIN)
        deadline = time.monotonic() + self._patience_seconds
        while True:
            while server.is_busy():
                if not answer.poll(max(deadline - time.monotonic(), 0) * 1000):
                    raise Silent
                server.consume_input()
            if (result := server.get_result()) is None:
                return rows
            if result.status == ExecStatus.FATAL_ERROR:
                raise psycopg.OperationalError(result.get_error_message())
            rows += [(result.get_value(n, 0), result.get_value(n, 1)) for n in range(result.ntuples)]
