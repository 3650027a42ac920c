"""Middleware for staff requests: the audit trail, the pages closed to brokers, and the content policy."""

from collections.abc import Callable
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase

from accounts.controls import audit, brokers
from accounts.users.models import User
from portal.api.fields import BODY_KEY
from portal.office.audit import record_request
from portal.office.ui.pages import FOR_BROKERS

Handler = Callable[[HttpRequest], HttpResponseBase]

# Alpine compiles its attributes with `Function`, and Unfold writes its colours into a style element.
POLICY = (
    "default-src 'none'; script-src 'self' 'unsafe-eval'; style-src 'self' 'unsafe-inline'; "
    "font-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


class Audit:
    """Records staff's requests. It must come after Django's CSRF middleware."""

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        before = request.user
        # The API authenticates later, and then puts its user on this request.
        with audit.acting(lambda: request.user.pk):
            response = self.get_response(request)
        staff = request.user if request.user.is_authenticated else before
        if isinstance(staff, User) and staff.is_staff:
            record_request(request, response, staff)
        return response

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> None:
        """Keep the form that the CSRF check has parsed. An exempt view's body is unread, and stays so."""
        if request.method == "POST" and not getattr(view, "csrf_exempt", False):
            request.META[BODY_KEY] = request.POST.dict() | request.FILES.dict()


class Guard:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if request.path_info.startswith("/office/"):
            response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    def process_view(self, request: HttpRequest, *_: Any) -> None:
        page = request.resolver_match
        is_closed = page and page.namespace == "admin" and page.url_name not in FOR_BROKERS
        if is_closed and brokers.is_confined(request.user):
            raise PermissionDenied
