from threading import Lock
from typing import Any

from django.utils import translation
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.views import SpectacularAPIView

_making = Lock()
_made: dict[str, Any] = {}


class _Once(SchemaGenerator):
    """Making the schema takes a second of anyone's request, and two threads cannot do it at once."""

    def get_schema(self, request: Any = None, public: bool = False) -> Any:
        language = "en" if (translation.get_language() or "").startswith("en") else "vi"
        with _making, translation.override(language):
            if language not in _made:
                _made[language] = super().get_schema(None, public)  # type: ignore[no-untyped-call]
        return _made[language]


class Schema(SpectacularAPIView):
    generator_class = _Once
