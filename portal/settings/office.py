"""The look of the back office."""

from typing import Any

UNFOLD: dict[str, Any] = {}
