"""Writing rows on hot paths: one prepared SQL statement, however many rows.

It bypasses `save()`, signals and `pre_save`, and names no author for the audit trail.
"""

import json
from collections.abc import Callable, Collection, Sequence
from functools import cache
from typing import Any, TypeVar

from django.core.exceptions import FieldDoesNotExist
from django.db.models import Field, Model
from django.db.models.base import ModelState

from accounts.core.db.libpq import execute, execute_without_fsync

Row = TypeVar("Row", bound=Model)

_as_json = json.JSONEncoder(default=str, check_circular=False).encode


def new(model: type[Row], **values: Any) -> Row:
    """A faster `model(**values)`, which skips the constructor. A related row must have been saved."""
    constants, makers = _defaults(model)
    row, state = model.__new__(model), ModelState()
    related = vars(state)["fields_cache"] = {}
    for name in values.keys() - constants.keys():
        if f"{name}_id" not in constants:
            raise TypeError(f"{model.__name__} has no column {name}")
        related[name] = values.pop(name)
        values[f"{name}_id"] = related[name].pk
    vars(row).update(constants, **{name: make() for name, make in makers}, _state=state)
    vars(row).update(values)
    return row


def insert(rows: Sequence[Model]) -> None:
    """Save new rows of one model, and give them their ids."""
    if not rows:
        return
    sql, fields = _insert(type(rows[0]))
    for row, (id_,) in zip(rows, execute(sql, [_encode(rows, fields)]), strict=True):
        row.pk, row._state.adding, row._state.db = id_, False, "default"


def insert_without_fsync(rows: Sequence[Model]) -> None:
    """Insert without waiting for the disk.

    PostgreSQL's log is written in order, so these rows are safe before anything that commits after them.
    """
    if rows:
        sql, fields = _insert(type(rows[0]))
        execute_without_fsync(sql, [_encode(rows, fields)])


def update_without_fsync(rows: Sequence[Model], *names: str) -> None:
    """`update`, without waiting for the disk."""
    if rows:
        sql, fields = _update(type(rows[0]), names)
        execute_without_fsync(sql, [_encode(rows, fields), [row.pk for row in rows]])


def update(rows: Sequence[Model], *names: str, inserting: Collection[Sequence[Model]] = ()) -> None:
    """Save these fields, or else all, of rows of one model.

    The same SQL statement can insert lists of new rows whose ids are not wanted.
    """
    if not (rows or inserting):
        return
    sql, fields = _update(type(rows[0]), names) if rows else ("SELECT $1::json, $2::bigint[]", [])
    values, parts = [_encode(rows, fields), [row.pk for row in rows]], []
    for new in inserting:
        statement, fields = _insert(type(new[0]))
        values.append(_encode(new, fields))
        parts.append(f"new{len(values)} AS ({statement.replace('$1', f'${len(values)}')})")
    execute(f"WITH {', '.join(parts)} {sql}" if parts else sql, values)


def save(row: Model) -> None:
    (insert if row.pk is None else update)([row])


@cache
def _defaults(model: type[Model]) -> tuple[dict[str, Any], list[tuple[str, Callable[[], Any]]]]:
    fields = model._meta.concrete_fields
    makers = [
        (field.attname, field.default) for field in fields if field.has_default() and callable(field.default)
    ]
    return {field.attname: field.get_default() for field in fields}, makers


@cache
def _insert(model: type[Model]) -> tuple[str, list[str]]:
    table, fields = model._meta.db_table, _own_fields(model)
    columns = ", ".join(f'"{field.column}"' for field in fields)
    given = f"json_populate_recordset(NULL::{table}, $1)"
    return f"INSERT INTO {table} ({columns}) SELECT {columns} FROM {given} RETURNING id", _names(fields)


@cache
def _update(model: type[Model], names: tuple[str, ...]) -> tuple[str, list[str]]:
    table = model._meta.db_table
    if unknown := set(names) - {field.name for field in _own_fields(model)}:
        raise FieldDoesNotExist(f"{model.__name__} has no field to update named {', '.join(sorted(unknown))}")
    fields = [field for field in _own_fields(model) if not names or field.name in names]
    columns = ", ".join(f'"{field.column}" = given."{field.column}"' for field in fields)
    # The list of ids keeps the planner on the primary key, as it cannot see into the JSON.
    return (
        f"UPDATE {table} AS kept SET {columns} FROM json_populate_recordset(NULL::{table}, $1) AS given "
        "WHERE kept.id = given.id AND kept.id = ANY($2)"
    ), ["id", *_names(fields)]


def _own_fields(model: type[Model]) -> list[Field[Any, Any]]:
    return [field for field in model._meta.concrete_fields if not (field.primary_key or field.generated)]


def _names(fields: list[Field[Any, Any]]) -> list[str]:
    return [field.attname for field in fields]


def _encode(rows: Sequence[Model], names: list[str]) -> str:
    """Decimals and times go as text, which PostgreSQL reads exactly. What is left out is null."""
    return _as_json(
        [{name: value for name in names if (value := own[name]) is not None} for own in map(vars, rows)]
    )
