"""The middleware that comes before sessions: the short way to the API, for a request with a token."""

from typing import Any, cast

from django.contrib.auth.models import AnonymousUser
from django.core.handlers.base import BaseHandler
from django.core.handlers.exception import convert_exception_to_response
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.utils.functional import SimpleLazyObject

from accounts.users.sessions import SessionStore
from portal.api import express
from portal.office.middleware import audited
from portal.web.middleware import Handler, language


class _Views(BaseHandler):
    """Django's handler, with no middleware."""

    _view_middleware = _template_response_middleware = _exception_middleware = ()


def blank_session(get_response: Handler) -> Handler:
    """Django's error pages fail without one, and a request can be refused before it has its own."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        request.session = cast(SessionStore, SimpleLazyObject(SessionStore))
        return get_response(request)

    return middleware


def with_token(get_response: Handler) -> Handler:
    """The middleware after this one serves browsers, and would be a tenth of an order's cost."""
    views: Any = _Views()
    view = audited(cast(Handler, convert_exception_to_response(views._get_response)))
    short_way = language(express.lane(view))

    def middleware(request: HttpRequest) -> HttpResponseBase:
        has_token = request.META.get("HTTP_AUTHORIZATION", "").startswith("Bearer ")
        if not (has_token and request.path_info.startswith("/api/")):
            return get_response(request)
        request.user = AnonymousUser()
        request.get_host()  # It refuses a host that is not ours.
        response = short_way(request)
        if isinstance(response, HttpResponse):
            response.headers.setdefault("Content-Length", str(len(response.content)))
        return response

    return middleware
