"""Running prepared SQL directly through psycopg's wrapper of libpq.

On a hot path, a cursor costs more than the query does.
"""

import time
from collections.abc import Sequence
from typing import Any, cast

from django.db import connections
from psycopg import Connection, OperationalError, abc, adapters, errors
from psycopg.adapt import PyFormat, Transformer
from psycopg.pq import ConnStatus, ExecStatus, Format, TransactionStatus
from psycopg.pq.abc import PGresult

from accounts.core.db import watchdog


def execute(sql: str, values: Sequence[object] = ()) -> list[Any]:
    """Run SQL with $1, $2... on Django's connection, inside its current transaction if it has one."""
    database = connections["default"]
    database.validate_no_broken_transaction()
    if database.connection is None:
        database.ensure_connection()
    if database.queries_logged:
        database.queries_log.append({"sql": sql, "time": "0"})
    connection, waiting = database.connection, watchdog.current.waiting
    waiting[connection] = time.monotonic()
    try:
        with database.wrap_database_errors:
            return _execute(connection, sql, values)
    finally:
        waiting.pop(connection, None)


def execute_without_fsync(sql: str, values: Sequence[object]) -> None:
    """A write that does not wait for the disk. A crash of PostgreSQL loses the last second of these."""
    if not connections["default"].in_atomic_block:  # A transaction's commit must still wait.
        sql = f"WITH done AS ({sql}) SELECT set_config('synchronous_commit', 'off', true)"
    execute(sql, values)


def _execute(connection: Connection[Any], sql: str, values: Sequence[object]) -> list[Any]:
    server, kept = connection.pgconn, vars(connection).setdefault("kept_statements", {})
    if not connection.autocommit and server.transaction_status == TransactionStatus.IDLE:
        _checked(connection, server.exec_(b"BEGIN"))
    if sql not in kept:
        name = b"kept%d" % len(kept)
        _checked(connection, server.prepare(name, sql.encode()))
        kept[sql] = name, _adapter(connection)
    name, adapter = kept[sql]
    given = adapter.dump_sequence(list(map(_spelled, values)), [PyFormat.TEXT] * len(values))
    result = _checked(connection, server.exec_prepared(name, given))
    if not result.ntuples:
        return []
    adapter.set_pgresult(result)
    rows: list[Any] = adapter.load_rows(0, result.ntuples, tuple)
    adapter.set_pgresult(None)
    return rows


def _spelled(value: Any) -> object:
    """Lists of ids or plain words as array text. psycopg's adapter takes ten times as long over them."""
    kinds = set(map(type, value)) if type(value) is list else None
    if kinds == {int}:
        return "{" + ",".join(map(str, value)) + "}"
    if kinds == {str} and "".join(value).isalnum():
        return '{"' + '","'.join(value) + '"}'
    return value


def _adapter(connection: Connection[Any]) -> abc.Transformer:
    """Use psycopg's compiled loader for times, not Django's slower one. The connection is in UTC."""
    context, oid = connection.cursor(), adapters.types["timestamptz"].oid
    context.adapters.register_loader(oid, cast(Any, adapters.get_loader(oid, Format.TEXT)))
    return Transformer(context)


def _checked(connection: Connection[Any], result: PGresult) -> PGresult:
    if result.status != ExecStatus.FATAL_ERROR:
        return result
    if connection.pgconn.status == ConnStatus.BAD:
        raise OperationalError(result.get_error_message())
    raise errors.error_from_result(result)
