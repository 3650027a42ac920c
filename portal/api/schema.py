"""What the OpenAPI schema cannot find out by itself."""

import re
from typing import Any

from drf_spectacular.extensions import OpenApiSerializerFieldExtension
from drf_spectacular.openapi import AutoSchema

from accounts.core.money import MAX_VND

_TEXT = {"type": "string"}
_PROBLEM = {
    "type": "object",
    "required": ["title", "status", "code", "detail"],
    "properties": {"title": _TEXT, "status": {"type": "integer"}, "code": _TEXT, "detail": _TEXT},
    "additionalProperties": True,
}


class _Numbers(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    """Answers give a string. A request may also give a JSON number, which is read exactly."""

    target_class, match_subclasses = "portal.api.fields.Number", True

    def map_serializer_field(self, auto_schema: AutoSchema, direction: str) -> dict[str, Any]:
        if direction == "response":
            return {"type": "string", "pattern": r"^-?[0-9]+(\.[0-9]+)?$", "example": "450.25"}
        written = {
            "type": "string",
            "pattern": r"^-?0{0,11}[0-9]{1,9}(\.[0-9]{1,8}0{0,12})?$",
            "example": "450.25",
        }
        return {"anyOf": [written | {"nullable": self.target.allow_null}, {"type": "number"}]}


class _Amounts(OpenApiSerializerFieldExtension):  # type: ignore[no-untyped-call]
    target_class, match_subclasses = "portal.api.fields.Vnd", True

    def map_serializer_field(self, auto_schema: AutoSchema, direction: str) -> dict[str, Any]:
        if direction == "response":
            return {"type": "string", "pattern": "^-?[0-9]+$", "example": "50000000"}
        least = self.target.least
        digits = ("-?" if least < 0 else "") + ("0{0,5}[1-9][0-9]{0,14}" if least else "0{0,5}[0-9]{1,15}")
        written = {"type": "string", "pattern": rf"^{digits}(\.00?)?$", "example": "50000000"}
        return {"anyOf": [written, {"type": "integer", "minimum": least, "maximum": MAX_VND}]}


class Schema(AutoSchema):
    def get_serializer_name(self, serializer: Any, direction: str) -> str:
        """Generated clients know `OrderSerializer` by its released name, `OrderShape`."""
        return re.sub("Serializer$", "Shape", type(serializer).__name__)

    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            operation["responses"]["default"] = {
                "description": "An error: a stable `code`, a `detail` to show, and the numbers involved.",
                "content": {"application/problem+json": {"schema": _PROBLEM}},
            }
        return operation
