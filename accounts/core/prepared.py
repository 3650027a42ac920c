"""Queries on hot paths. Building one in the ORM costs several times more than running it.

A query marked `@prepared` is written as any other, compiled once in a process, and planned once on a
connection. Its arguments are plain values, and it returns a list.
"""

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from inspect import signature
from typing import Any, Generic, TypeVar

from django.db import connections
from django.db.models import BooleanField, Expression, F, Field, Func, QuerySet, Subquery
from django.db.models.query import FlatValuesListIterable, ModelIterable, get_related_populators
from psycopg import RawCursor

Row = TypeVar("Row")


class Slot(Expression):
    """Stands for an argument while the query is compiled."""

    def __init__(self, number: int) -> None:
        super().__init__(Field())
        self.number = number

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return f"${self.number}", []


def among(field: str, values: Slot | Subquery) -> Func:
    """`field__in`, for an argument that is a list."""
    return Func(
        F(field), values, template="%(expressions)s)", arg_joiner=" = ANY(", output_field=BooleanField()
    )


class Prepared(Generic[Row]):
    def __init__(self, build: Callable[..., QuerySet[Any, Row]]) -> None:
        self._build = build
        self.compiled = cache(self._compile)

    def __call__(self, *values: object) -> list[Row]:
        sql, read = self.compiled()
        return read(execute(sql, values))

    def first(self, *values: object) -> Row | None:
        return next(iter(self(*values)), None)

    def _compile(self) -> tuple[str, Callable[[list[Any]], list[Row]]]:
        query = self._build(*(Slot(n) for n, _ in enumerate(signature(self._build).parameters, 1)))
        compiler: Any = query.query.get_compiler("default")
        # Constants go into the text, or the planner could not use a partial index.
        sql = compiler.connection.ops.compose_sql(*compiler.as_sql())
        converters = compiler.get_converters([column for column, *_ in compiler.select])
        make = _maker(query, compiler)
        return sql, lambda rows: [make(row) for row in compiler.apply_converters(rows, converters)]


prepared = Prepared


class Together:
    """Prepared `values_list` queries in one statement, and so as of one moment. They share their
    arguments."""

    def __init__(self, *queries: Prepared[Any]) -> None:
        self._queries = queries

    def __call__(self, *values: object) -> list[list[Any]]:
        # Only the binary form of a row says what types its members have.
        (results,) = execute(self._sql, values, binary=True)
        return [
            query.compiled()[1](rows) if rows else []
            for query, rows in zip(self._queries, results, strict=True)
        ]

    @cached_property
    def _sql(self) -> str:
        return "SELECT " + ", ".join(
            f"ARRAY(SELECT part FROM ({q.compiled()[0]}) AS part)" for q in self._queries
        )


def execute(sql: str, values: Sequence[object] = (), *, binary: bool = False) -> list[Any]:
    """Run a statement with $1, $2... on Django's connection, inside whatever transaction that is in."""
    database = connections["default"]
    database.validate_no_broken_transaction()
    database.close_if_health_check_failed()
    database.ensure_connection()
    if database.queries_logged:
        database.queries_log.append({"sql": sql, "time": "0"})
    with database.wrap_database_errors:
        cursor = _cursor(database.connection, sql).execute(sql, values, prepare=True, binary=binary)
        return cursor.fetchall() if cursor.rownumber is not None else []


def _cursor(connection: Any, sql: str) -> RawCursor[Any]:
    """One for each statement: a cursor that repeats its statement keeps what it has learnt of the types."""
    cursors: dict[str, RawCursor[Any]] = vars(connection).setdefault("prepared_cursors", {})
    if sql not in cursors:
        cursors[sql] = RawCursor(connection)
    return cursors[sql]


def _maker(query: QuerySet[Any, Any], compiler: Any) -> Callable[[list[Any]], Any]:
    kind = query._iterable_class
    if kind is not ModelIterable:
        return (lambda row: row[0]) if kind is FlatValuesListIterable else tuple
    own = compiler.klass_info["select_fields"]
    names = [compiler.select[index][0].target.attname for index in own]
    related = get_related_populators(compiler.klass_info, compiler.select, "default")  # type: ignore[call-arg]
    annotations = compiler.annotation_col_map.items()

    def make(row: list[Any]) -> Any:
        found = query.model.from_db("default", names, row[own[0] : own[-1] + 1])
        for each in related:
            each.populate(row, found)
        for name, index in annotations:
            setattr(found, name, row[index])
        return found

    return make
