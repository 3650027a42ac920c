"""What every request passes through: the choice of session and of language."""

from collections.abc import Callable

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils import translation
from django.utils.cache import patch_vary_headers

from portal.web import languages

Handler = Callable[[HttpRequest], HttpResponseBase]

OFFICE_PATH = "/office/"


def office_session(get_response: Handler) -> Handler:
    """Give the back office a session cookie of its own, so one browser can be staff and customer at once.

    It stands outside Django's session middleware, which knows one cookie name, and renames both ways.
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
