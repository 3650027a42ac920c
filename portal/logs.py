"""Log lines: one JSON object each or plain text, with the request's id, and with no secret."""

import json
import logging
import os
import random
import re
import time
from collections.abc import Callable
from contextvars import ContextVar
from datetime import UTC, datetime

from django.http import HttpRequest, HttpResponseBase

from portal import environment

log = logging.getLogger("portal.requests")

_request_id = ContextVar("request_id", default="")
_GIVEN_ID = re.compile(r"[0-9A-Za-z_-]{8,64}")
_BEARER = r"(?<=Bearer )[0-9A-Za-z]{16,}"


class Formatter(logging.Formatter):
    def __init__(self, *, as_json: bool) -> None:
        super().__init__()
        self._as_json = as_json
        self._secrets = re.compile("|".join([_BEARER, *map(re.escape, environment.secrets_in(os.environ))]))

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": self._secrets.sub("***", super().format(record)),
            **({"request_id": id_} if (id_ := _request_id.get()) else {}),
            **getattr(record, "facts", {}),
        }
        return json.dumps(line) if self._as_json else " ".join(map(str, line.values()))


def requests(
    get_response: Callable[[HttpRequest], HttpResponseBase],
) -> Callable[[HttpRequest], HttpResponseBase]:
    """Give each request an id, the proxy's if it has one. Log its route, as a path can hold a secret."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        began, given = time.monotonic(), request.META.get("HTTP_X_REQUEST_ID", "")
        id_ = given if _GIVEN_ID.fullmatch(given) else random.randbytes(8).hex()
        before = _request_id.set(id_)
        try:
            response = get_response(request)
            route = f"/{request.resolver_match.route}" if request.resolver_match else "(no route)"
            if route not in ("/healthz", "/readyz", "/metrics"):
                user = getattr(getattr(request, "user", None), "pk", None)
                facts = {
                    "status": response.status_code,
                    "ms": round((time.monotonic() - began) * 1000),
                    "user": user,
                }
                log.info("%s %s", request.method, route, extra={"facts": facts})
        finally:
            _request_id.reset(before)
        response["X-Request-ID"] = id_
        return response

    return middleware


def without_path(record: logging.LogRecord) -> bool:
    """Django logs a failed request's path, which can hold a secret.

    Keep only its records with a traceback.
    """
    if hasattr(record, "request") and record.name == "django.request":
        record.msg, record.args = "A request failed", ()
        return record.exc_info is not None
    return True
