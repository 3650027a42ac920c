import os
from collections.abc import Iterable
from io import BytesIO
from typing import Any, cast

from django.conf import settings
from django.core import signals
from django.core.cache import close_caches
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, reset_queries

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "portal.settings")
_django = get_wsgi_application()

# Skip needless handlers: each request ends by giving its connection back, and we keep no query log or cache.
signals.request_started.disconnect(close_old_connections)
signals.request_started.disconnect(reset_queries)
signals.request_finished.disconnect(close_caches)


def application(environ: dict[str, Any], start_response: Any) -> Iterable[bytes]:
    """Return the body as a list where possible: the server sends that in one piece, which is faster."""
    _gather_chunks(environ)
    response: Any = _django(environ, start_response)
    if getattr(response, "streaming", True):
        return cast(Iterable[bytes], response)
    response.close()
    return [response.content]


def _gather_chunks(environ: dict[str, Any]) -> None:
    """Read a chunked JSON body, which Django would treat as empty.

    One past the size limit is refused later.
    """
    if "HTTP_TRANSFER_ENCODING" in environ and environ.get("CONTENT_TYPE", "").startswith("application/json"):
        body = environ["wsgi.input"].read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE + 1)
        environ |= {"wsgi.input": BytesIO(body), "CONTENT_LENGTH": str(len(body))}
