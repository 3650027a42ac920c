import sys

from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.views import defaults

from portal.api import problems


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's error page, but 503 when PostgreSQL is the cause. A session is read before any view runs."""
    error = sys.exception()
    if not isinstance(error, OperationalError):
        return defaults.server_error(request)
    if request.path_info.startswith("/api/"):
        return problems.handle(error, {"request": request})
    # Django's view would read the session, and fail again.
    return HttpResponse(render_to_string("500.html"), status=503, headers={"Retry-After": "1"})
