"""The language that a person chose, kept in a cookie for pages and on their login for notices."""

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase

from accounts.users.models import User

_COOKIE_SECONDS = 365 * 86400


def is_offered(code: str | None) -> bool:
    return code in dict(settings.LANGUAGES)


def chosen(request: HttpRequest) -> str | None:
    code = request.COOKIES.get(settings.LANGUAGE_COOKIE_NAME)
    return code if is_offered(code) else None


def remember(*, code: str, request: HttpRequest, response: HttpResponseBase) -> None:
    response.set_cookie(
        settings.LANGUAGE_COOKIE_NAME,
        code,
        max_age=_COOKIE_SECONDS,
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    if isinstance(request.user, User):
        keep(code=code, user=request.user)


def keep(*, code: str, user: User) -> None:
    if user.language != code:
        user.language = code
        user.save(update_fields=["language"])
