"""Queries on hot paths. Building one in the ORM costs several times more than running it.

A query marked `@prepared` is written as any other, compiled once in a process, and planned once on a
connection. Its arguments are plain values, and it returns a list.
"""

from collections.abc import Callable, Sequence
from functools import cache
from inspect import signature
from typing import Any, Generic, TypeVar

from django.db import connections
from django.db.models import BooleanField, Expression, F, Field, Func, QuerySet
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


def among(field: str, values: Slot) -> Func:
    """`field__in`, for an argument that is a list."""
    return Func(
        F(field), values, template="%(expressions)s)", arg_joiner=" = ANY(", output_field=BooleanField()
    )


class Prepared(Generic[Row]):
    def __init__(self, build: Callable[..., QuerySet[Any, Row]]) -> None:
        self._build = build
        self._compiled = cache(self._compile)

    def __call__(self, *values: object) -> list[Row]:
        sql, read = self._compiled()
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


def execute(sql: str, values: Sequence[object] = ()) -> list[Any]:
    """Run a statement with $1, $2... on Django's connection, inside whatever transaction that is in."""
    database = connections["default"]
    database.validate_no_broken_transaction()
    database.close_if_health_check_failed()
    database.ensure_connection()
    if database.queries_logged:
        database.queries_log.append({"sql": sql, "time": "0"})
    with database.wrap_database_errors:
        cursor = RawCursor(database.connection).execute(sql, values, prepare=True)
        return cursor.fetchall() if cursor.rownumber is not None else []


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
