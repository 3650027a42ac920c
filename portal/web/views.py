"""The customer's pages. Everything on the screen comes through the API and the stream."""

from http import HTTPStatus

from django.conf import settings
from django.contrib import auth
from django.core.exceptions import NON_FIELD_ERRORS, BadRequest
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from accounts.core import clock
from accounts.member.selectors import profile
from accounts.preferences.selectors import for_first_load
from accounts.users import logins
from accounts.users.models import Device, User
from portal.web import languages, security
from portal.web.forms import LoginForm, NewPasswordForm
from portal.web.middleware import OFFICE_PATH


@require_safe
@never_cache
def screen(request: HttpRequest) -> HttpResponse:
    if not hasattr(request.user, "customer"):
        return HttpResponseRedirect(OFFICE_PATH if request.user.is_staff else settings.LOGIN_URL)
    if isinstance(request.user, User) and request.user.must_change_password:
        return HttpResponseRedirect(reverse("web:first_password"))
    account_id = request.user.customer.account.id
    member = profile()
    boot = {
        "csrfToken": get_token(request),
        "language": translation.get_language(),
        "memberName": member.name,
        "member": {
            "logo": member.logo_url,
            **{name: getattr(member, name) for name in ("address", "phone", "dial", "email", "website")},
        },
        "preferences": for_first_load(account_id=account_id),
        "sandbox": settings.SANDBOX,
        "streamUrl": security.stream_url(request),
        "time": clock.now(),
        "username": request.user.get_username(),
    }
    return security.confine(request, render(request, "web/screen.html", {"boot": boot}))


@require_http_methods(["GET", "HEAD", "POST"])
@sensitive_post_parameters()
@never_cache
def login(request: HttpRequest) -> HttpResponse:
    form = LoginForm(request, data=request.POST if request.method == "POST" else None)
    if not form.is_valid():
        limited = any(form.has_error(NON_FIELD_ERRORS, code) for code in ("rate_limited", "locked_out"))
        status = HTTPStatus.TOO_MANY_REQUESTS if limited else HTTPStatus.OK
        return security.confine(request, render(request, "web/login.html", {"form": form}, status=status))
    user = form.get_user()
    if not hasattr(user, "customer"):
        # Staff get a session only from the back office's own sign-in.
        return HttpResponseRedirect(OFFICE_PATH)
    auth.login(request, user)
    response = HttpResponseRedirect(settings.LOGIN_REDIRECT_URL)
    languages.remember(code=languages.chosen(request) or user.language, request=request, response=response)
    return response


@require_http_methods(["GET", "HEAD", "POST"])
@sensitive_post_parameters()
@never_cache
def first_password(request: HttpRequest) -> HttpResponse:
    user = request.user
    if not (isinstance(user, User) and user.must_change_password and user.account_id):
        return HttpResponseRedirect(settings.LOGIN_REDIRECT_URL)
    form = NewPasswordForm(user, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        context = {"form": form, "is_first": True}
        return security.confine(request, render(request, "web/new_password.html", context))
    here = Device(session_id=request.session.session_key)
    logins.change_password(user=user, password=form.cleaned_data["password"], keep=here)
    auth.update_session_auth_hash(request, user)
    return HttpResponseRedirect(settings.LOGIN_REDIRECT_URL)


@require_POST
def logout(request: HttpRequest) -> HttpResponse:
    auth.logout(request)
    return HttpResponseRedirect(settings.LOGIN_URL)


@require_POST
def language(request: HttpRequest) -> HttpResponse:
    code = request.POST.get("language", "")
    if not languages.is_offered(code):
        raise BadRequest("That language is not offered.")
    back = request.POST.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    response = HttpResponseRedirect(back if is_ours else "/")
    languages.remember(code=code, request=request, response=response)
    return response
