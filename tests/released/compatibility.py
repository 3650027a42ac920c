"""Each function lists the ways in which today's offer would break a program written against the release."""

import ast
import inspect
import re
from collections import Counter

UPPER_LIMITS = ("maximum", "maxLength", "maxItems")
LOWER_LIMITS = ("minimum", "minLength", "minItems")
WORDED = ("text", "reason", "evidence")
"""Fields of the API that hold sentences. They may be reworded, but keep their numbers."""


def schema_breaks(old, new):
    found = [f"{name}: gone" for name in old["components"] if name not in new["components"]]
    for name, operation in old["operations"].items():
        if name in new["operations"]:
            found += _operation_breaks(name, operation, new["operations"][name], (old, new))
        else:
            found.append(f"{name}: gone")
    return sorted(set(found))


def _operation_breaks(where, old, new, schemas):
    if old["operationId"] != new["operationId"]:
        yield f"{where}: another operationId"
    if any(way not in new.get("security", [{}]) for way in old.get("security", [{}])):
        yield f"{where}: a way to sign in is gone"
    yield from _type_breaks(where, _request(old), _request(new), schemas, is_request=True)
    yield from _type_breaks(where, _responses(old), _responses(new), schemas, is_request=False)


def _request(operation):
    """Its parameters and its body, as the fields of one object."""
    parameters = {f"{each['name']} in {each['in']}": each for each in operation.get("parameters", [])}
    if body := operation.get("requestBody"):
        parameters["body"] = body | {"schema": _content(body)}
    return {
        "properties": {name: each["schema"] for name, each in parameters.items()},
        "required": [name for name, each in parameters.items() if each.get("required")],
    }


def _responses(operation):
    return {"properties": {str(status): _content(each) for status, each in operation["responses"].items()}}


def _content(message):
    return {"properties": {media: each["schema"] for media, each in message.get("content", {}).items()}}


def _type_breaks(where, old, new, schemas, *, is_request):
    """A request may come to accept more, and a response to promise more."""
    if (name := _component(old)) and name != _component(new):
        yield f"{where}: no longer {name}"
        return
    old, new = _resolved(old, schemas[0]), _resolved(new, schemas[1])
    wider, narrower = (new, old) if is_request else (old, new)
    if narrower.get("nullable") and not wider.get("nullable"):
        yield f"{where}: {'no longer takes' if is_request else 'may now be'} null"
    where = name or where
    for key in ("type", "format"):
        if old.get(key) != new.get(key):
            yield f"{where}: another {key}"
    for value in old.get("enum", []):
        if value not in new.get("enum", [value]):
            yield f"{where}: {value} is gone"
    for field in set(wider.get("required", [])) - set(narrower.get("required", [])):
        yield f"{where}.{field}: {'now required' if is_request else 'may now be missing'}"
    if is_request:
        yield from (f"{where}: another {key}" for key in _stricter(old, new))
    new_parts = _parts(new)
    for part, was in _parts(old).items():
        if part in new_parts:
            yield from _type_breaks(f"{where}.{part}", was, new_parts[part], schemas, is_request=is_request)
        else:
            yield f"{where}.{part}: gone"


def _stricter(old, new):
    yield from (key for key in UPPER_LIMITS if key in new and (key not in old or new[key] < old[key]))
    yield from (key for key in LOWER_LIMITS if key in new and (key not in old or new[key] > old[key]))
    yield from (key for key in ["pattern"] if key in new and new[key] != old.get(key))
    yield from (key for key in ["enum"] if key in new and key not in old)
    yield from (key for key in ["default"] if key in old and new.get(key) != old[key])


def _component(node):
    (inner,) = node.get("allOf", [node])
    return inner.get("$ref", "").rpartition("/")[2]


def _resolved(node, schema):
    return schema["components"].get(_component(node), {}) | node


def _parts(node):
    inner = {key: node[key] for key in ("items", "additionalProperties") if isinstance(node.get(key), dict)}
    choices = {f"oneOf {number}": each for number, each in enumerate(node.get("oneOf", []))}
    return node.get("properties", {}) | inner | choices


def command_breaks(old, new):
    found = [f"{name}: gone" for name in old if name not in new]
    for name in old.keys() & new.keys():
        found += [f"{name} {each}: gone" for each in old[name]["takes"] if each not in new[name]["takes"]]
        found += [
            f"{name} {each}: now required" for each in {*new[name]["requires"]} - {*old[name]["requires"]}
        ]
    return sorted(found)


def takes(function, parameters):
    """Whether it takes every call that `parameters`, as `interface.parameters` writes them, allowed."""
    (definition,) = ast.parse(f"def old({re.sub('=', '=...', parameters)}): ...").body
    old, new = definition.args, inspect.signature(function)
    positional = [each.arg for each in (*old.posonlyargs, *old.args)]
    needed = positional[: len(positional) - len(old.defaults)]
    keywords = {
        each.arg: default is None for each, default in zip(old.kwonlyargs, old.kw_defaults, strict=True)
    }
    by_name = [each.arg for each in old.args if each.arg not in ("self", "cls")]
    more = ["more"] * 9 if old.vararg else []
    try:
        new.bind(*needed, **{name: name for name, is_needed in keywords.items() if is_needed})
        by_place = new.bind(
            *positional, *more, **dict.fromkeys([*keywords, *(["more"] if old.kwarg else [])])
        )
    except TypeError:
        return False
    return all(by_place.arguments.get(name) == name for name in by_name)


def answer_breaks(where, old, new):
    """An answer may gain fields. Each released value must be the same."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key not in new:
                yield f"{where}.{key}: gone"
            elif not (key in WORDED and value and new[key] and _numbers(value) <= _numbers(new[key])):
                yield from answer_breaks(f"{where}.{key}", value, new[key])
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from answer_breaks(f"{where}[{number}]", *pair)
    elif old != new:
        yield f"{where}: {old!r} is now {new!r}"


def _numbers(text):
    return set(re.findall(r"\d+(?:[.,]\d+)*", text))


def row_breaks(old, new):
    """Both map a table to its rows. A table may gain rows and columns."""
    for table, rows in old.items():
        if table not in new:
            yield f"{table}: gone"
            continue
        changed = [
            column
            for column in (rows[0] if rows else ())
            if _counted(rows, [column]) - _counted(new[table], [column])
        ]
        yield from (f"{table}.{column}: changed" for column in changed)
        others = [column for column in (rows[0] if rows else ()) if column not in changed]
        if _counted(rows, others) - _counted(new[table], others):
            yield f"{table}: a row is gone"


def _counted(rows, columns):
    return Counter(repr([row.get(column, ...) for column in columns]) for row in rows)
