"""Middleware for staff requests: the audit trail, the pages closed to brokers, and the content policy."""

import logging
from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib.auth.models import AnonymousUser
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import redirect
from django.urls import Resolver404, resolve

from accounts.controls import audit, brokers
from accounts.users.models import User
from portal.api import problems
from portal.office.audit import SAFE_METHODS, record_request
from portal.office.jobs.handover import RESULT_OF
from portal.office.jobs.pages import stored_page
from portal.office.ui.pages import FOR_BROKERS

log = logging.getLogger(__name__)

Handler = Callable[[HttpRequest], HttpResponseBase]

# Unfold writes its colours into a style element.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "font-src 'self'; img-src 'self' data:; connect-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


class Audit:
    """Runs an act of staff and writes its record in one transaction: if either fails, neither is kept.

    A view sets `commits_in_steps` if it locks many accounts in turn, or needs a commit before it goes on.
    """

    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        before = request.user
        # The API authenticates later, and then puts its user on this request.
        with audit.acting(lambda: request.user.pk):
            if not _is_act(request):
                response = self.get_response(request)
            elif (response := self._act(request, before)).status_code < HTTPStatus.INTERNAL_SERVER_ERROR:
                return response
        try:
            _record(request, response, before)
        except DatabaseError as error:
            if request.method in SAFE_METHODS:  # A download is not handed over without its record.
                return _failure(request, error)
            log.exception("Missing from the audit trail: a request by %s", request.user)
        return response

    def _act(self, request: HttpRequest, before: User | AnonymousUser) -> HttpResponseBase:
        try:
            with transaction.atomic():
                response = self.get_response(request)
                if response.status_code >= HTTPStatus.INTERNAL_SERVER_ERROR:
                    transaction.set_rollback(True)
                else:
                    _record(request, response, before)
        except DatabaseError as error:
            return _failure(request, error)
        return response


def _is_act(request: HttpRequest) -> bool:
    path = request.path_info
    if request.method in SAFE_METHODS or not path.startswith(("/office/", "/api/v1/office/")):
        return False
    try:
        view = getattr(resolve(path).func, "view_class", None)
    except Resolver404:
        return False
    is_staffs = request.user.is_staff or path.startswith("/api/")
    return is_staffs and not getattr(view, "commits_in_steps", False)


def _record(request: HttpRequest, response: HttpResponseBase, before: User | AnonymousUser) -> None:
    staff = request.user if request.user.is_authenticated else before
    if isinstance(staff, User) and staff.is_staff:
        record_request(request, response, staff)


def _failure(request: HttpRequest, error: DatabaseError) -> HttpResponseBase:
    if request.path_info.startswith("/api/"):
        return problems.handle(error, {"request": request})
    raise error


class Guard:
    def __init__(self, get_response: Handler) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        response = self.get_response(request)
        if request.path_info.startswith("/office/"):
            response.headers.setdefault("Content-Security-Policy", POLICY)
        return response

    def process_view(self, request: HttpRequest, *_: Any) -> HttpResponseBase | None:
        page = request.resolver_match
        is_closed = page and page.namespace == "admin" and page.url_name not in FOR_BROKERS
        if is_closed and brokers.is_confined(request.user):
            raise PermissionDenied
        if page and page.view_name == "admin:index" and brokers.is_outsider(request.user):
            return redirect("admin:my_customers")
        is_staffs_page = page and page.namespace == "admin" and request.user.is_staff
        if is_staffs_page and request.method == "GET" and RESULT_OF in request.GET:
            return stored_page(request)
        return None
