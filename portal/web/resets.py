"""The pages on which a customer or a member of staff replaces a forgotten password."""

from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from accounts.core.refusals import Refusal, TooManyRequests
from accounts.users import clients, resets, tasks
from portal.web import security
from portal.web.forms import NewPasswordForm, ResetForm
from portal.web.middleware import OFFICE_PATH


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def ask(request: HttpRequest) -> HttpResponse:
    form = ResetForm(request.POST if request.method == "POST" else None)
    door, status = OFFICE_PATH if "staff" in request.GET else settings.LOGIN_URL, HTTPStatus.OK
    if form.is_valid():
        try:
            tasks.request_reset(**form.cleaned_data)
        except Refusal as refusal:
            form.add_error(None, refusal.detail)
            limited = isinstance(refusal, TooManyRequests)
            status = HTTPStatus.TOO_MANY_REQUESTS if limited else HTTPStatus.SERVICE_UNAVAILABLE
    return _page(request, "web/reset.html", status, form=form, door=door)


@require_http_methods(["GET", "HEAD", "POST"])
@sensitive_post_parameters()
@never_cache
def choose(request: HttpRequest, user_id: int, token: str) -> HttpResponse:
    try:
        user = resets.owner(user_id=user_id, token=token)
        form = NewPasswordForm(user, request.POST if request.method == "POST" else None)
        if form.is_valid():
            password, client = form.cleaned_data["password"], clients.of_browser(request)
            resets.complete(user=user, token=token, password=password, client=client)
            if request.user == user:
                request.session.flush()  # The session's row was just deleted, so saving it would fail.
    except Refusal as refusal:
        return _page(request, "web/new_password.html", HTTPStatus.GONE, refusal=refusal.detail)
    door = OFFICE_PATH if user.is_staff else settings.LOGIN_URL
    return _page(request, "web/new_password.html", HTTPStatus.OK, form=form, door=door)


def _page(request: HttpRequest, template: str, status: int, **context: Any) -> HttpResponse:
    return security.confine(request, render(request, template, context, status=status))
