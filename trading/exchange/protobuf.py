"""Protobuf message classes from a table of fields, with no .proto file and no compiler."""

import re
from collections.abc import Mapping
from typing import Any

from google.protobuf import descriptor_pb2, descriptor_pool, message_factory
from google.protobuf.message import DecodeError

_Field = descriptor_pb2.FieldDescriptorProto
_WRITTEN = re.compile(r"([0-9]+) (\w+) (\w+)(!|\[]|)")
_LABELS = {"": _Field.LABEL_OPTIONAL, "!": _Field.LABEL_REQUIRED, "[]": _Field.LABEL_REPEATED}


def message_classes(table: Mapping[str, str]) -> dict[str, Any]:
    """Proto2. Fields are written "1 id uint32!, 2 quotes Quote[]": `!` is required and `[]` repeated."""
    file = descriptor_pb2.FileDescriptorProto(name="table.proto", syntax="proto2")
    for message_name, fields in table.items():
        message = file.message_type.add(name=message_name)
        for written in fields.split(","):
            if not (match := _WRITTEN.fullmatch(written.strip())):
                raise ValueError(f"{message_name} has a field that cannot be read: {written}")
            number, name, kind, label = match.groups()
            field = message.field.add(number=int(number), name=name, label=_LABELS[label])
            if kind in table:
                field.type, field.type_name = _Field.TYPE_MESSAGE, f".{kind}"
            else:
                field.type = _Field.Type.Value(f"TYPE_{kind.upper()}")
    pool = descriptor_pool.DescriptorPool()
    pool.Add(file)
    return {name: message_factory.GetMessageClass(pool.FindMessageTypeByName(name)) for name in table}


def parse(message_class: Any, data: str | bytes) -> Any:
    """Raises ValueError. The library alone would read a missing required price as 0."""
    if isinstance(data, str):
        raise ValueError("text where protobuf was expected")
    try:
        message = message_class.FromString(data)
    except DecodeError:
        raise ValueError("not protobuf") from None
    if not message.IsInitialized():
        raise ValueError(f"{message.FindInitializationErrors()[0]} is missing")
    return message


def optional(message: Any, field: str) -> Any:
    """None if it is absent, which in proto2 differs from zero."""
    return getattr(message, field) if message.HasField(field) else None
