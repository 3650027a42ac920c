"""Middleware for every request: which session and language it uses, and the list of signed-in browsers."""

from collections.abc import Callable
from typing import cast

from django.conf import settings
from django.contrib.auth import SESSION_KEY, get_user
from django.contrib.auth.middleware import AuthenticationMiddleware
from django.contrib.auth.models import AnonymousUser
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.urls import reverse
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.functional import SimpleLazyObject

from accounts.users import clients, devices, logins
from accounts.users.models import User
from accounts.users.sessions import SessionStore
from portal.web import languages

Handler = Callable[[HttpRequest], HttpResponseBase]

OFFICE_PATH = "/office/"
_BEFORE_ENROLMENT = ("enrol", "confirm_factor", "language", "login", "logout")
_BEFORE_NEW_PASSWORD = (*_BEFORE_ENROLMENT, "password_change")
_PROBES = ("/healthz", "/readyz", "/metrics")


def probes(get_response: Handler) -> Handler:
    """A load balancer asks by the node's own name. These answers use no host name, so any will do."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if request.path_info in _PROBES:
            request.META["HTTP_HOST"] = "localhost"
        return get_response(request)

    return middleware


def blank_session(get_response: Handler) -> Handler:
    """Django's error pages fail without a session, and a request can be refused before it has its own."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        request.session = cast(SessionStore, SimpleLazyObject(SessionStore))
        return get_response(request)

    return middleware


def office_session(get_response: Handler) -> Handler:
    """Give the back office a session cookie of its own, so one browser can be staff and customer at once.

    Django's session middleware knows only one cookie name, so this wraps it, and renames the cookie in the
    request and in the response.
    """

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if not request.path_info.startswith(OFFICE_PATH):
            return get_response(request)
        usual = settings.SESSION_COOKIE_NAME
        own = f"{usual}_office"
        request.COOKIES.pop(usual, None)
        if own in request.COOKIES:
            request.COOKIES[usual] = request.COOKIES[own]
        response = get_response(request)
        if (cookie := response.cookies.pop(usual, None)) is not None:
            cookie.set(own, cookie.value, cookie.coded_value)
            cookie["path"] = OFFICE_PATH
            response.cookies[own] = cookie
        return response

    return middleware


def language(get_response: Handler) -> Handler:
    """Speak the chosen language, else Vietnamese: many Vietnamese users' browsers are set to English."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        is_api = request.path_info.startswith("/api/")
        code = languages.chosen(request)
        if code is None:
            code = translation.get_language_from_request(request) if is_api else settings.LANGUAGE_CODE
        request.LANGUAGE_CODE = code
        with translation.override(code):
            response = get_response(request)
        patch_vary_headers(response, ["Cookie", "Accept-Language"] if is_api else ["Cookie"])
        response.headers.setdefault("Content-Language", code)
        return response

    return middleware


class Authentication(AuthenticationMiddleware):
    """Django's, but not lazy: every request reads its user many times, and the lazy proxy is slow."""

    def process_request(self, request: HttpRequest) -> None:
        request.user = get_user(request)


def sessions_in_use(get_response: Handler) -> Handler:
    """Keep the list of a login's browsers. Signing in and changing the password each make a new session."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        _note_session(request)
        key = request.session.session_key
        response = get_response(request)
        if request.session.session_key != key:
            _note_session(request)
        clients.set_cookie(request, response)
        return response

    return middleware


def staff_enrolment(get_response: Handler) -> Handler:
    """Staff who must have a second factor, and have none, can only set one up."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        if isinstance(request.user, User) and logins.must_enrol(request.user):
            if not request.path_info.startswith(OFFICE_PATH):
                # Otherwise the back office's cookie, renamed by hand, would open the API.
                request.user = AnonymousUser()
            elif request.path_info not in [reverse(f"admin:{name}") for name in _BEFORE_ENROLMENT]:
                return HttpResponseRedirect(reverse("admin:enrol"))
        return get_response(request)

    return middleware


def staff_first_password(get_response: Handler) -> Handler:
    """Staff whose password a colleague has seen must change it before they use the back office."""

    def middleware(request: HttpRequest) -> HttpResponseBase:
        user, path = request.user, request.path_info
        is_due = path.startswith(OFFICE_PATH) and isinstance(user, User) and user.must_change_password
        if is_due and path not in [reverse(f"admin:{name}") for name in _BEFORE_NEW_PASSWORD]:
            return HttpResponseRedirect(reverse("admin:password_change"))
        return get_response(request)

    return middleware


def _note_session(request: HttpRequest) -> None:
    user = request.user
    if not isinstance(user, User) or SESSION_KEY not in request.session:
        return
    if request.session.session_key is None:
        request.session.save()
    key, device = str(request.session.session_key), cast(SessionStore, request.session).device
    if device and device.session_id == key:
        devices.note_use(device)
    else:
        devices.use_session(user=user, session_key=key, user_agent=request.headers.get("User-Agent", ""))
    # The back office's language switch sets only a cookie, but e-mail needs the language on the login.
    if user.is_staff:
        languages.keep(code=languages.chosen(request) or user.language, user=user)
