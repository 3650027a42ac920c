"""Writing rows on hot paths: one prepared statement, however many rows. No signal is sent."""

import json
from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

from django.db.models import Field, Model

from accounts.core.prepared import execute


def insert(rows: Sequence[Model]) -> None:
    """Save new rows of one model, and give them their ids."""
    if not rows:
        return
    sql, fields = _insert(type(rows[0]))
    for row, (id_,) in zip(rows, execute(sql, [_encode(rows, fields)]), strict=True):
        row.pk, row._state.adding, row._state.db = id_, False, "default"


def update(rows: Sequence[Model], *names: str, inserting: Collection[Sequence[Model]] = ()) -> None:
    """Save these fields, or else all, of rows of one model.

    The same statement can insert lists of new rows whose ids are not wanted.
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
def _insert(model: type[Model]) -> tuple[str, list[str]]:
    table, fields = model._meta.db_table, _own_fields(model)
    columns = ", ".join(f'"{field.column}"' for field in fields)
    given = f"json_populate_recordset(NULL::{table}, $1)"
    return f"INSERT INTO {table} ({columns}) SELECT {columns} FROM {given} RETURNING id", _names(fields)


@cache
def _update(model: type[Model], names: tuple[str, ...]) -> tuple[str, list[str]]:
    table = model._meta.db_table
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
    """Decimals and times go as text, which PostgreSQL reads exactly."""
    return json.dumps([{name: getattr(row, name) for name in names} for row in rows], default=str)
