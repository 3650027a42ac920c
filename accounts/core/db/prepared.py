"""Queries on hot paths. Building one in the ORM costs several times more than running it.

A query marked `@prepared` is written as any other, compiled once in a process, and planned once on a
connection. Its arguments are plain values, and it returns a list.
"""

import json
from collections.abc import Callable
from decimal import Decimal
from functools import cache, cached_property
from inspect import signature
from operator import itemgetter
from typing import Any, Generic, TypeVar

from django.db.models import BooleanField, Expression, F, Field, Func, QuerySet, Subquery
from django.db.models.base import ModelState
from django.db.models.query import FlatValuesListIterable, ModelIterable

from accounts.core.db.libpq import execute, execute_without_fsync

Row = TypeVar("Row")

_from_json = json.JSONDecoder(parse_float=Decimal).decode

ID_ORDER = F("id") + 0
"""Sorts a few rows by id. With a plain `order_by("id")`, a cached plan may scan the whole primary key."""


class Parameter(Expression):
    """A placeholder for an argument while the query is compiled."""

    def __init__(self, number: int) -> None:
        super().__init__(Field())
        self.number = number

    def as_sql(self, compiler: Any, connection: Any) -> Any:
        return f"${self.number}", []


def among(field: str, values: Parameter | Subquery) -> Func:
    """`field__in`, for an argument that is a list."""
    return Func(
        F(field), values, template="%(expressions)s)", arg_joiner=" = ANY(", output_field=BooleanField()
    )


class Prepared(Generic[Row]):
    def __init__(self, build: Callable[..., QuerySet[Any, Row]], within: str = "{}") -> None:
        """`within` is SQL that wraps the query, and returns the same columns."""
        self._build, self._within = build, within
        self.compiled = cache(self._compile)

    def __call__(self, *values: object) -> list[Row]:
        sql, read = self.compiled()
        return read(execute(sql, values))

    def first(self, *values: object) -> Row | None:
        return next(iter(self(*values)), None)

    def _compile(self) -> tuple[str, Callable[[list[Any]], list[Row]]]:
        query = self._build(*(Parameter(n) for n, _ in enumerate(signature(self._build).parameters, 1)))
        compiler: Any = query.query.get_compiler("default")
        # Constants go into the text, or the planner could not use a partial index.
        sql = self._within.format(compiler.connection.ops.compose_sql(*compiler.as_sql()))
        converters = compiler.get_converters([column for column, *_ in compiler.select])
        make = _maker(query, compiler)
        if not converters:
            return sql, lambda rows: list(map(make, rows))
        return sql, lambda rows: list(map(make, compiler.apply_converters(rows, converters)))


prepared = Prepared


class PreparedSql:
    """Hand-written SQL with $1, $2..., for a hot path whose query the ORM cannot write."""

    def __init__(self, sql: str) -> None:
        self._sql = sql

    def __call__(self, *values: object) -> list[Any]:
        return execute(self._sql, values)

    def without_fsync(self, *values: object) -> None:
        execute_without_fsync(self._sql, values)


class Combined:
    """Several prepared `values_list` queries run as one, so that all see the same moment.

    They share their arguments, and give only numbers, text and booleans. Numbers stay exact.
    """

    def __init__(self, *queries: Prepared[Any]) -> None:
        self._queries = queries

    def __call__(self, *values: object) -> list[list[Any]]:
        (parts,) = execute(self._sql, values)
        return [
            query.compiled()[1]([tuple(row.values()) for row in _from_json(part)]) if part else []
            for query, part in zip(self._queries, parts, strict=True)
        ]

    @cached_property
    def _sql(self) -> str:
        parts = (f"(SELECT json_agg(part)::text FROM ({q.compiled()[0]}) AS part)" for q in self._queries)
        return f"SELECT {', '.join(parts)}"


def _maker(query: QuerySet[Any, Any], compiler: Any) -> Callable[[list[Any]], Any]:
    kind = query._iterable_class
    if kind is not ModelIterable:
        return (lambda row: row[0]) if kind is FlatValuesListIterable else tuple
    return _instances(compiler.klass_info, compiler.select, compiler.annotation_col_map)


def _instances(info: dict[str, Any], select: list[Any], annotations: dict[str, int]) -> Callable[..., Any]:
    """Build model instances as `Model.from_db` and `select_related` do, but skip the slow constructor."""
    model = info["model"]
    columns = {select[index][0].target.attname: index for index in info["select_fields"]}
    key, names = columns[model._meta.pk.attname], [*columns, *annotations]
    values = itemgetter(*columns.values(), *annotations.values())
    related = [(_instances(each, select, {}), each) for each in info.get("related_klass_infos", ())]

    def make(row: list[Any]) -> Any:
        if row[key] is None:
            return None
        found, state = model.__new__(model), ModelState()
        vars(state).update(db="default", adding=False, fields_cache={})
        vars(found).update(zip(names, values(row), strict=True), _state=state)
        for make_other, link in related:
            link["local_setter"](found, other := make_other(row))
            if other is not None:
                link["remote_setter"](other, found)
        return found

    return make
