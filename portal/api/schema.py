"""What the OpenAPI schema cannot find out by itself."""

from typing import Any

from drf_spectacular.openapi import AutoSchema

_TEXT = {"type": "string"}
_PROBLEM = {
    "type": "object",
    "required": ["title", "status", "code", "detail"],
    "properties": {"title": _TEXT, "status": {"type": "integer"}, "code": _TEXT, "detail": _TEXT},
    "additionalProperties": True,
}


class Schema(AutoSchema):
    def get_operation(self, *args: Any, **kwargs: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **kwargs)
        if operation:
            operation["responses"]["default"] = {
                "description": "An error: a stable `code`, a `detail` to show, and the numbers involved.",
                "content": {"application/problem+json": {"schema": _PROBLEM}},
            }
        return operation
